package io.gaintrack.internal.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ExactSumTest {
  @Test
  void isExactInAnyGrouping() {
    var random = new SplittableRandom(1);
    for (int round = 0; round < 200; round++) {
      ExactSum[] parts = {new ExactSum(), new ExactSum()};
      BigDecimal expected = BigDecimal.ZERO;
      int lowest = random.nextInt(-1080, 1000);
      for (int i = 0; i < 20; i++) {
        double term = Math.scalb(random.nextDouble(), Math.min(lowest + random.nextInt(99), 1023));
        parts[random.nextInt(2)].add(term);
        expected = expected.add(new BigDecimal(term));
      }
      parts[0].add(parts[1]);
      assertThat(new BigDecimal(parts[0].units()).multiply(new BigDecimal(Double.MIN_VALUE)))
          .isEqualByComparingTo(expected);
      double mean = expected.divide(BigDecimal.valueOf(20), MathContext.DECIMAL128).doubleValue();
      assertThat(parts[0].mean(20)).isCloseTo(mean, within(Math.ulp(mean)));
    }
  }
}
