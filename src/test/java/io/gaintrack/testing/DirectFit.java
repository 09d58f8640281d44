package io.gaintrack.testing;

import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/** Least squares of full rank, by Hipparchus's Householder QR. */
@SuppressWarnings("ArrayRecordComponent")
public record DirectFit(double[] weights, RealMatrix inverse, double noise) {
  /** Each row is [x y]. */
  public static DirectFit of(List<double[]> rows) {
    RealMatrix both = MatrixUtils.createRealMatrix(rows.toArray(double[][]::new));
    int n = both.getColumnDimension() - 1;
    RealMatrix x = both.getSubMatrix(0, rows.size() - 1, 0, n - 1);
    RealVector y = new ArrayRealVector(both.getColumn(n));
    var qr = new QRDecomposition(x);
    DecompositionSolver solver = qr.getSolver();
    RealVector weights = solver.solve(y);
    RealMatrix root = MatrixUtils.inverse(qr.getR().getSubMatrix(0, n - 1, 0, n - 1));
    double length = y.subtract(x.operate(weights)).getNorm();
    return new DirectFit(
        weights.toArray(), root.multiplyTransposed(root), length * length / (rows.size() - n));
  }

  public double[] standardErrors() {
    return IntStream.range(0, weights.length)
        .mapToDouble(i -> Math.sqrt(noise * inverse.getEntry(i, i)))
        .toArray();
  }

  /** xᵀ(XᵀX)⁻¹x. */
  public double leverage(double[] x) {
    return new ArrayRealVector(x).dotProduct(new ArrayRealVector(inverse.operate(x)));
  }
}
