package io.qep.internal.mps;

import io.qep.internal.mps.Side.Channel;
import io.qep.internal.mps.Side.Part;
import io.qep.numerics.SymmetricMap;
import io.qep.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * H on the two sites of a DMRG step: x → Σₖ leftₖ x rightₖᵀ over the channels, plus a penalty on
 * some states. x has a matrix for each state of the two spins, as [spin ahead][spin behind].
 * Lanczos sees those one after another, as a real vector.
 */
final class EffectiveHamiltonian implements SymmetricMap {
  /** Channels are dealt into so many groups, and each has a thread for each state of a spin. */
  private static final int MOST_GROUPS = 4;

  private static final int CHANNELS_OF_A_GROUP = 16;

  private final Space bond;
  private final List<Channel> left;

  /** Transposed. */
  private final List<Part[][]> right = new ArrayList<>();

  private final BlockMatrix[][] shape;
  private final int length;
  private final List<double[]> avoided = new ArrayList<>();
  private final double penalty;

  /** Between two sides that both avoid so many states, for vectors of so many parts. */
  EffectiveHamiltonian(Side behind, Side ahead, int parts, int states, double penalty) {
    this.penalty = penalty;
    bond = behind.bond();
    left = behind.enlarged();
    for (Channel channel : ahead.enlarged()) {
      for (Part[] row : channel.parts()) {
        for (int s = 0; s < row.length; s++) {
          BlockMatrix matrix = row[s].matrix();
          row[s] = matrix == null ? row[s] : new Part(row[s].factor(), matrix.transposed());
        }
      }
      right.add(channel.parts());
    }
    shape = new BlockMatrix[ahead.spins().length][behind.spins().length];
    int sum = 0;
    for (int t = 0; t < shape.length; t++) {
      for (int s = 0; s < shape[t].length; s++) {
        shape[t][s] =
            new BlockMatrix(bond, ahead.bond(), behind.spins()[s] - ahead.spins()[t], parts);
        sum += shape[t][s].values().length;
      }
    }
    length = sum;
    for (int k = 0; k < states; k++) {
      avoid(behind, ahead, k, parts);
    }
  }

  /** The projector on a complex state is that on two real vectors: the state, and i times it. */
  private void avoid(Side behind, Side ahead, int state, int parts) {
    BlockMatrix[][] image = centre(new double[length]);
    BlockMatrix[][] turned = centre(new double[length]);
    for (int t = 0; t < image.length; t++) {
      BlockMatrix beyond = ahead.enlargedOverlap(state, t).transposed();
      for (int s = 0; s < image[t].length; s++) {
        image[t][s].addProduct(1, behind.enlargedOverlap(state, s), beyond);
        turned[t][s].add(0, parts - 1.0, image[t][s]);
      }
    }
    avoided.add(vector(image));
    if (parts == 2) {
      avoided.add(vector(turned));
    }
  }

  List<Channel> left() {
    return left;
  }

  int length() {
    return length;
  }

  double[] vector(BlockMatrix[][] centre) {
    double[] vector = new double[length];
    int next = 0;
    for (int t = 0; t < shape.length; t++) {
      for (int s = 0; s < shape[t].length; s++) {
        double[] values = centre[t][s].values();
        System.arraycopy(values, 0, vector, next, values.length);
        next += shape[t][s].values().length;
      }
    }
    return vector;
  }

  BlockMatrix[][] centre(double[] vector) {
    var centre = new BlockMatrix[shape.length][];
    int next = 0;
    for (int t = 0; t < shape.length; t++) {
      centre[t] = Tensors.map(shape[t], matrix -> matrix.blank(1));
      for (BlockMatrix matrix : centre[t]) {
        System.arraycopy(vector, next, matrix.values(), 0, matrix.values().length);
        next += matrix.values().length;
      }
    }
    return centre;
  }

  @Override
  public double accumulate(double factor, double[] x, double keep, double[] y) {
    BlockMatrix[][] centre = centre(x);
    int groups = Math.min(MOST_GROUPS, 1 + left.size() / CHANNELS_OF_A_GROUP);
    List<BlockMatrix[]> shares =
        Truncation.map(
            bond.size() * groups,
            groups * shape.length,
            task -> share(centre, task % shape.length, task / shape.length, groups));
    Vectors.scale(keep, y);
    int next = 0;
    for (BlockMatrix[] share : shares) {
      for (BlockMatrix matrix : share) {
        double[] values = matrix.values();
        for (int k = 0; k < values.length; k++) {
          y[next + k] += factor * values[k];
        }
        next += values.length;
      }
      next %= length;
    }
    for (double[] image : avoided) {
      Vectors.addScaled(factor * penalty * Vectors.dot(image, x), image, y);
    }
    return Vectors.dot(x, y);
  }

  /** The image for one state of the spin ahead, under one group of the channels. */
  private BlockMatrix[] share(BlockMatrix[][] x, int t, int group, int groups) {
    BlockMatrix[] image = Tensors.map(shape[t], matrix -> matrix.blank(1));
    for (int k = group; k < left.size(); k += groups) {
      Part[][] parts = left.get(k).parts();
      for (int column = 0; column < image.length; column++) {
        if (parts[0][column].isZero() && parts[image.length - 1][column].isZero()) {
          continue;
        }
        Part half = timesRight(x, column, right.get(k)[t]);
        BlockMatrix matrix = half.matrix();
        for (int s = 0; s < image.length && matrix != null; s++) {
          Part part = parts[s][column];
          if (!part.isZero()) {
            new Part(half.factor() * part.factor(), part.matrix()).addTimes(matrix, image[s]);
          }
        }
      }
    }
    return image;
  }

  /** Σₜ x[t][s] row[t], with no matrix if that vanishes. */
  private static Part timesRight(BlockMatrix[][] x, int s, Part[] row) {
    @Nullable BlockMatrix sum = null;
    for (int t = 0; t < row.length; t++) {
      BlockMatrix matrix = row[t].matrix();
      if (matrix != null && !row[t].isZero()) {
        sum = Tensors.plusProduct(sum, row[t].factor(), x[t][s], matrix);
      }
    }
    for (int t = 0; t < row.length; t++) {
      if (row[t].matrix() == null && !row[t].isZero()) {
        if (sum == null && (t == row.length - 1 || row[t + 1].isZero())) {
          return new Part(row[t].factor(), x[t][s]);
        }
        sum = sum == null ? x[t][s].blank(1) : sum;
        sum.add(row[t].factor(), 0, x[t][s]);
      }
    }
    return new Part(1, sum);
  }
}
