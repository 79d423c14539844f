package io.qep.vmc.internal.choice;

import static org.assertj.core.api.Assertions.assertThat;

import io.qep.vmc.internal.choice.Traits.Pilot;
import io.qep.vmc.internal.choice.Traits.Signs;
import io.qep.vmc.internal.choice.Traits.Use;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The table of the choice, with no sampling. */
class PlanTest {
  private static Traits ising(Pilot pilot) {
    return new Traits(
        36,
        Signs.POSITIVE,
        true,
        false,
        false,
        true,
        false,
        false,
        Use.PRECISE,
        Optional.empty(),
        pilot);
  }

  private static Traits magnet(int spins, Signs signs, Use use, Pilot pilot) {
    return new Traits(
        spins,
        signs,
        false,
        true,
        false,
        false,
        false,
        pilot == Pilot.UNFIT,
        use,
        Optional.empty(),
        pilot);
  }

  private static String reason(Plan plan, Family family) {
    return plan.entries().stream()
        .filter(entry -> entry.family() == family)
        .findFirst()
        .orElseThrow()
        .reason();
  }

  @ParameterizedTest
  @CsvSource({
    "FAR, RBM DMRG",
    "CONVERGED, RBM DMRG",
    "POLARIZED, DMRG RBM",
    "OFF, RBM",
    "TOO_LARGE, RBM"
  })
  void aPositiveStateGetsTheRbmUnlessASpinIsPolarized(Pilot pilot, String order) {
    assertThat(Plan.of(ising(pilot), Asked.NOTHING).order())
        .map(Family::name)
        .containsExactly(order.split(" ", -1));
  }

  @ParameterizedTest
  @CsvSource({
    "16, REAL, PRECISE, CONVERGED, DMRG RBM",
    "16, REAL, PRECISE, CLOSE, RBM DMRG",
    "36, REAL, PRECISE, FAR, PROJECTED DMRG",
    "36, POSITIVE, PRECISE, FAR, PROJECTED DMRG",
    "36, COMPLEX, PRECISE, FAR, PROJECTED DMRG",
    "144, COMPLEX, PRECISE, FAR, RBM DMRG",
    "36, REAL, ROUGH, FAR, RBM DMRG",
    "40, POSITIVE, ACCURATE, ENOUGH, DMRG RBM",
    "144, REAL, PRECISE, TOO_LARGE, PROJECTED",
    "196, REAL, PRECISE, FAR, RBM DMRG",
    "16, REAL, PRECISE, UNFIT, PROJECTED",
    "16, POSITIVE, PRECISE, UNFIT, RBM PROJECTED",
    "16, REAL, PRECISE, OFF, RBM"
  })
  void exchangesGoToDmrgWhereItConvergesAndElseToAProjectedState(
      int spins, Signs signs, Use use, Pilot pilot, String order) {
    assertThat(Plan.of(magnet(spins, signs, use, pilot), Asked.NOTHING).order())
        .map(Family::name)
        .containsExactly(order.split(" ", -1));
  }

  @ParameterizedTest
  @CsvSource({"CONVERGED, PROJECTED RBM", "FAR, PROJECTED"})
  void aNeuralStateWithPhasesHasTheRbmInReserveWhereItIsLittleEntangled(Pilot pilot, String order) {
    var traits =
        new Traits(
            12,
            Signs.COMPLEX,
            true,
            false,
            false,
            true,
            true,
            false,
            Use.PRECISE,
            Optional.empty(),
            pilot);
    assertThat(Plan.of(traits, Asked.without(Family.DMRG)).order())
        .map(Family::name)
        .containsExactly(order.split(" ", -1));
  }

  @Test
  void aKeyOfTheRbmIsNamedByTheFamiliesThatItRulesOut() {
    Plan plan =
        Plan.of(
            magnet(16, Signs.REAL, Use.PRECISE, Pilot.CONVERGED),
            Asked.NOTHING.with(List.of("RbmSolver.tempering"), false));
    assertThat(plan.order()).containsExactly(Family.RBM);
    assertThat(List.of(reason(plan, Family.DMRG), reason(plan, Family.PROJECTED)))
        .allMatch(text -> text.contains("RbmSolver.tempering"));
  }

  @Property(seed = "1", tries = 2000)
  void everyPlanDecidesOnEachFamilyOnceAndTriesOnlyWhatWasAllowed(@ForAll long seed) {
    var random = new Random(seed);
    var traits =
        new Traits(
            random.nextInt(2, 300),
            Signs.values()[random.nextInt(3)],
            random.nextBoolean(),
            random.nextBoolean(),
            random.nextBoolean(),
            random.nextBoolean(),
            random.nextBoolean(),
            random.nextBoolean(),
            Use.values()[random.nextInt(3)],
            Optional.of(Family.values()[random.nextInt(3)]).filter(family -> random.nextBoolean()),
            Pilot.values()[random.nextInt(Pilot.values().length)]);
    Asked asked =
        List.of(
                Asked.NOTHING,
                Asked.without(Family.DMRG),
                Asked.without(Family.PROJECTED),
                Asked.only(Family.values()[random.nextInt(4)]))
            .get(random.nextInt(4))
            .with(random.nextInt(4) == 0 ? List.of("a key") : List.of(), false);
    Plan plan = Plan.of(traits, asked);
    assertThat(plan.entries())
        .map(Plan.Entry::family)
        .doesNotHaveDuplicates()
        .contains(Family.DMRG, Family.RBM, Family.PROJECTED);
    assertThat(plan.order()).isNotEmpty().allMatch(asked::allows);
  }
}
