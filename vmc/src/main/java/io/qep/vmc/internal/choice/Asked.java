package io.qep.vmc.internal.choice;

import io.qep.vmc.internal.projected.ProjectedOptions;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What the user's settings say of the choice.
 *
 * @param only the family that was named, if one was
 * @param without one that may not answer, if the choice is otherwise open
 * @param keys the settings that were given and that only the RBM takes, by their names in Java
 * @param checked whether a state that is not precise gets a second opinion even if it looks healthy
 */
public record Asked(
    Optional<Family> only,
    Optional<Family> without,
    List<String> keys,
    ProjectedOptions projection,
    boolean checked) {
  public static final Asked NOTHING =
      new Asked(Optional.empty(), Optional.empty(), List.of(), ProjectedOptions.DEFAULTS, false);

  public static Asked only(Family family) {
    return new Asked(
        Optional.of(family), Optional.empty(), List.of(), ProjectedOptions.DEFAULTS, false);
  }

  public static Asked without(Family family) {
    return new Asked(
        Optional.empty(), Optional.of(family), List.of(), ProjectedOptions.DEFAULTS, false);
  }

  public static Asked projected(ProjectedOptions options) {
    return new Asked(Optional.of(Family.PROJECTED), Optional.empty(), List.of(), options, false);
  }

  /** With further keys. */
  public Asked with(List<String> more, boolean check) {
    return new Asked(
        only, without, Stream.concat(keys.stream(), more.stream()).toList(), projection, check);
  }

  public boolean names(Family family) {
    return only.equals(Optional.of(family));
  }

  /** Whether nothing that was asked keeps a family from answering. */
  public boolean allows(Family family) {
    return only.isPresent()
        ? names(family)
        : !without.equals(Optional.of(family)) && (keys.isEmpty() || family == Family.RBM);
  }
}
