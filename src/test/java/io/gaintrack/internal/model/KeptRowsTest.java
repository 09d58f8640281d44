package io.gaintrack.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;

class KeptRowsTest {
  @Test
  void groupsShareOneLimitAndGiveTheirRoomBack() {
    var budget = new KeptRows.Budget(1_000_000);
    KeptRows[] groups = {new KeptRows(5, budget), new KeptRows(5, budget)};
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> {
              for (int t = 0; t < 10_000; t++) {
                groups[t % 2].requireRoom();
                groups[t % 2].add(t, new double[6]);
              }
            })
        .withMessageContainingAll("rows of 5 weights", "1.0 MB", "-Xmx");
    // 500 bytes a row, less the room to work in
    assertThat(groups[0].rows.size() + groups[1].rows.size()).isBetween(1900, 2000);
    groups[0].clear();
    groups[1].requireRoom();
  }
}
