package io.gaintrack.internal.auto;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Everything that an engine remembers between rows, so that one place clears, saves and loads it.
 *
 * <p>A checkpoint holds the cells, then the arrays, then the blocks, each in the order in which
 * they were asked for. That order is a stored format, listed in docs/auto-state.md.
 */
public final class State {
  /** One number. */
  public static final class Cell {
    public double value;
  }

  private final Workspace space;
  private final List<Cell> cells = new ArrayList<>();
  private final List<double[]> arrays = new ArrayList<>();
  private final List<MemorySegment> blocks = new ArrayList<>();

  public State(Workspace space) {
    this.space = space;
  }

  public Cell cell() {
    cells.add(new Cell());
    return cells.getLast();
  }

  /** Bookkeeping: a number for each filter, column or lag. */
  public double[] array(int length) {
    arrays.add(new double[length]);
    return arrays.getLast();
  }

  /** Off-heap memory, for the filters' vectors and matrices. */
  public MemorySegment block(long length) {
    blocks.add(space.allocate(length));
    return blocks.getLast();
  }

  /** A state that is this one and then the others, and shares their numbers. */
  public State followedBy(State... others) {
    var joined = new State(space);
    for (State part : Stream.concat(Stream.of(this), Stream.of(others)).toList()) {
      joined.cells.addAll(part.cells);
      joined.arrays.addAll(part.arrays);
      joined.blocks.addAll(part.blocks);
    }
    return joined;
  }

  /**
   * Copies the cells and arrays of a like state with more members. An array that is longer there
   * holds a run of numbers for each member, and gives only those of the members kept.
   */
  public void copyMembers(State from, int[] kept) {
    for (int i = 0; i < cells.size(); i++) {
      cells.get(i).value = from.cells.get(i).value;
    }
    for (int i = 0; i < arrays.size(); i++) {
      double[] source = from.arrays.get(i);
      double[] array = arrays.get(i);
      int run = array.length / kept.length;
      Arrays.setAll(
          array, j -> source[source.length == array.length ? j : kept[j / run] * run + j % run]);
    }
  }

  public void clear() {
    cells.forEach(cell -> cell.value = 0);
    arrays.forEach(array -> Arrays.fill(array, 0));
    blocks.forEach(block -> block.fill((byte) 0));
  }

  /** How many numbers the cells and arrays hold. */
  public int heapSize() {
    return cells.size() + arrays.stream().mapToInt(array -> array.length).sum();
  }

  /** Copies the cells and arrays to {@code flat}, from index {@code at}. */
  public void copyTo(double[] flat, int at) {
    for (int i = 0; i < cells.size(); i++) {
      flat[at++] = cells.get(i).value;
    }
    for (int i = 0; i < arrays.size(); at += arrays.get(i++).length) {
      System.arraycopy(arrays.get(i), 0, flat, at, arrays.get(i).length);
    }
  }

  /** Undoes {@link #copyTo}. */
  public void copyFrom(double[] flat, int at) {
    for (int i = 0; i < cells.size(); i++) {
      cells.get(i).value = flat[at++];
    }
    for (int i = 0; i < arrays.size(); at += arrays.get(i++).length) {
      System.arraycopy(flat, at, arrays.get(i), 0, arrays.get(i).length);
    }
  }

  public void flushTiny() {
    cells.forEach(cell -> cell.value = flushed(cell.value));
    arrays.forEach(array -> Arrays.setAll(array, i -> flushed(array[i])));
    for (MemorySegment block : blocks) {
      for (long i = 0; i < length(block); i++) {
        RealF64.set(block, i, flushed(RealF64.get(block, i)));
      }
    }
  }

  public void save(CheckpointWriter out) throws IOException {
    for (Cell cell : cells) {
      out.writeDouble(cell.value);
    }
    for (double[] array : arrays) {
      for (double value : array) {
        out.writeDouble(value);
      }
    }
    for (MemorySegment block : blocks) {
      for (long i = 0; i < length(block); i++) {
        out.writeDouble(RealF64.get(block, i));
      }
    }
  }

  public void load(CheckpointReader in) throws IOException {
    for (Cell cell : cells) {
      cell.value = in.readFinite();
    }
    for (double[] array : arrays) {
      for (int i = 0; i < array.length; i++) {
        array[i] = in.readFinite();
      }
    }
    for (MemorySegment block : blocks) {
      for (long i = 0; i < length(block); i++) {
        RealF64.set(block, i, in.readFinite());
      }
    }
  }

  private static long length(MemorySegment block) {
    return block.byteSize() / Double.BYTES;
  }

  private static double flushed(double value) {
    return Math.abs(value) < RealF64.TINY ? 0 : value;
  }
}
