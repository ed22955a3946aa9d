package dev.tenon.bench.database;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import org.junit.jupiter.api.Test;

class SameRowsTest {
  @Test
  void bothReadTheSameRowsFromEachDatabase() throws SQLException {
    assertThat(new ScopedReader().h2Rows())
        .isEqualTo(new PlainReader().h2Rows())
        .isEqualTo(new ScopedReader().sqliteRows())
        .isEqualTo(new PlainReader().sqliteRows())
        .isNotEqualTo(new ScopedReader().h2Row());
  }
}
