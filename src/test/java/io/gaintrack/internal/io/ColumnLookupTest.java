package io.gaintrack.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gaintrack.internal.io.formats.Tables;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class ColumnLookupTest {
  private static Table table() throws IOException {
    byte[] text = "Load kW;t;T;\"a,b\";pressure;cafe\u0301\n1;2;3;4;5;6\n".getBytes(UTF_8);
    return Tables.open("t", new ByteArrayInputStream(text), Read.DETECT, List.of(), _ -> {});
  }

  @Test
  void aColumnIsFoundByNameInAnyCaseOrByPosition() throws IOException {
    try (Table table = table()) {
      assertThat(table.columns(List.of("LOAD_KW,T,t", "a,b", "5", "café")))
          .containsExactly(0, 2, 1, 3, 4, 5);
    }
  }

  @Test
  void aMistypedNameGetsASuggestion() throws IOException {
    try (Table table = table()) {
      assertThatThrownBy(() -> table.column("presure")).hasMessageContaining("mean \"pressure\"?");
      assertThatThrownBy(() -> table.column("load")).hasMessageContaining("mean \"Load kW\"?");
      assertThatThrownBy(() -> table.column("7"))
          .hasMessageContaining("The columns are")
          .hasMessageNotContaining("Did you mean");
    }
  }
}
