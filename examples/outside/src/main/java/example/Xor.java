package example;

import io.qep.models.Cost;
import io.qep.models.IsingNetwork;
import io.qep.training.DataSet;
import io.qep.training.Nudge;
import io.qep.training.Trainer;
import io.qep.vmc.Vmc;
import java.util.List;

/** Trains a network through the installed library. */
public final class Xor {
  private Xor() {}

  public static void main(String[] arguments) {
    double[][] rows = {{0, 0}, {0, 1}, {1, 0}, {1, 1}};
    DataSet xor = DataSet.classification(rows, List.of("even", "odd", "odd", "even"));
    var trainer =
        Trainer.of(IsingNetwork.layered(2, 4, 2).build(1), Vmc.rbm(), Nudge.symmetric(0.1));
    var trained = trainer.cost(Cost.crossEntropy(4)).rate(0.05).fit(xor, 100);
    System.out.println("accuracy " + trained.score(xor).accuracy().orElseThrow().mean());
  }
}
