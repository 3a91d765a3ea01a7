package dev.sonde.config.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sonde.config.study.CellLayout;
import dev.sonde.config.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TableJoinTest {
  private static final CellLayout UNKNOWN = CellLayout.named(List.of());

  @TempDir Path scratch;

  @Test
  void rowsAreMatchedByLabelAndAMissingOneIsEmpty() throws IOException {
    Table joined = join("real_name,a\n0,1.5\nbase,2.5\n7,3.5\n", "real_name;y\n7;30,5\n0;10,5\n");

    assertThat(joined.numbers("y")).containsExactly(10.5, Double.NaN, 30.5);
  }

  @Test
  void anIndexFromZeroIsNotMatchedToNumbersFromOne() throws IOException {
    assertThat(join(",a\n0,5\n1,6\n2,7\n", "run,y\n1,50\n2,60\n3,70\n").numbers("y"))
        .containsExactly(50, 60, 70);
  }

  @Test
  void whatCannotBeMatchedIsRefused() {
    assertThatThrownBy(() -> join(",a\n0,5\n1,6\n2,7\n", "run,y\n3,70\n2,60\n1,50\n"))
        .hasMessageContaining("label their rows differently");
    assertThatThrownBy(() -> join("a\n5\n6\n", "y\n50\n")).hasMessageContaining("has 1 rows");
    assertThatThrownBy(() -> join("a\n5\n6\n", "a,y\n6,60\n5,50\n"))
        .hasMessageContaining("second.csv:2: column a is not as on line 2");
    assertThatThrownBy(() -> join("run,a\n1,5\n2,6\n", "run,y\n1,60\n1,50\n"))
        .hasMessageContaining("has run 1 twice");
    assertThatThrownBy(() -> join("a\n5\n6\n7\n", "index,y\n2,70\n0,50\n1,60\n"))
        .hasMessageContaining("second.csv has its runs out of order");
    assertThatThrownBy(() -> join("run,a\n1,5\n2,6\n", "run,y\n0,50\n1,60\n"))
        .hasMessageContaining("second.csv counts its runs from 0");
    assertThatThrownBy(() -> join("run,a\n0,5\n1,6\n2,7\n", "run,y\n1,50\n3,70\n"))
        .hasMessageContaining("first.csv counts its runs from 0");
    assertThatThrownBy(() -> join("run,a\n1,5\n2,6\n10,7\n", "case,y\nr_1,50\nr_10,70\nr_2,60\n"))
        .hasMessageContaining("second.csv has its runs out of order");
  }

  @Test
  void aHeaderInACommentMayHaveSpacesInItsNames() throws IOException {
    assertThat(
            table(
                    "comsol",
                    "% Version:   COMSOL 6.1.0.252\n% a (m)    b (N)    Total sag (mm)\n1.5   19.5   8.3\n1.9   17.2   8.8\n")
                .columns())
        .containsExactly("a (m)", "b (N)", "Total sag (mm)");
  }

  @Test
  void aFaultNamesTheFileThatItIsIn() throws IOException {
    Table joined = join("id,a\n1,5\n2,6\n", "id,y\n2,6O\n1,50\n");

    assertThatThrownBy(() -> joined.numbers("y")).hasMessageContaining("second.csv:2: column y");
  }

  @Test
  void wholeTablesFollowEachOtherAndPartsAreJoined() throws IOException {
    List<Table> tables =
        List.of(table("1", "a\n1\n"), table("2", "y\n10\n"), table("3", "a,y\n2,20\n"));

    assertThat(TableJoin.completed(tables, List.of("a", "y"), note -> {}))
        .extracting(table -> table.numbers("y")[0])
        .containsExactly(10.0, 20.0);
  }

  @Test
  void phiIsBookkeepingOnlyInASweepAndSoAreItsGroups() throws IOException {
    assertThat(
            Bookkeeping.columns(
                table(
                    "a",
                    "run_id,phi,teeth,n\n4,0.2,3,1\n5,0.3,1,2\n6,0.1,2,3\n7,0.4,5,4\n8,0.5,4,5\n")))
        .containsExactly("run_id", "n");
    assertThat(
            Bookkeeping.columns(
                table(
                    "b",
                    "run_id,input_run_id,failed_flag,phi,meas_phi,regul_phi,heads,flows,h1\n0,a,0,5,5,0,2,3,7\n1,b,1,-1e10,-1e10,-1e10,-1e10,-1e10,-1e10\n")))
        .endsWith("regul_phi", "heads", "flows");
  }

  @Test
  void aFlagInAFieldsFileFailsTheRun() throws IOException {
    FieldTable field =
        field(",a\n0,5\n1,6\n", "run_id,input_run_id,failed_flag,phi,h1\n0,1,1,0,-9\n1,0,0,3,8\n");

    assertThat(field.values().get(0).orElseThrow()).containsExactly(8);
    assertThat(field.values().get(1)).isEmpty();
    assertThat(field.marks().get(1)).startsWith("failed_flag is 1");
  }

  @Test
  void aSeriesMayHaveAColumnForEachRun() throws IOException {
    FieldTable field = field("a\n5\n6\n", "time,run10,run9\n0,1,2\n0.5,3,4\n1,5,6\n");

    assertThat(field.layout().names()).containsExactly("0", "0.5", "1");
    assertThat(field.values().get(0).orElseThrow()).containsExactly(2, 4, 6);
    assertThatThrownBy(() -> field("a\n5\n6\n", "p,q\n1,2\n3,4\n5,7\n"))
        .hasMessageContaining("looks transposed");
  }

  @Test
  void aFirstRowOfNumbersIsARunOnlyIfItLooksLikeOne() throws IOException {
    String runs = "a\n5\n6\n7\n";

    assertThat(field(runs, "1.5 2.5 3.5\n1 2 3\n2 3 4\n").values().get(0).orElseThrow())
        .containsExactly(1.5, 2.5, 3.5);
    assertThatThrownBy(() -> field(runs, "10 20 30\n1 2 3\n2 3 4\n"))
        .hasMessageContaining("if its first line of numbers is its header");
  }

  @Test
  void theNumbersThatPandasPutsAboveAnArrayAreNoRun() throws IOException {
    Path file = Files.writeString(scratch.resolve("array.csv"), ",0,1\n0,0.5,7\n1,0.25,8\n");

    assertThat(TableJoin.read(List.of(file), List.of("a", "y")).get(0).numbers("y"))
        .containsExactly(7, 8);
    assertThatThrownBy(() -> TableJoin.read(List.of(file), List.of("a", "b", "y")))
        .hasMessageContaining("has 2 columns");
  }

  @Test
  void aLevelOrAPercentageIsNotTakenForAUnitOrAMark() throws IOException {
    assertThat(table("a", "grade,kind\nA,N\nC,m\n").rowCount()).isEqualTo(2);
    assertThat(table("b", "%C,%Mn,y\n1,2,3\n").columns()).containsExactly("%C", "%Mn", "y");
    assertThat(table("c", "%C,y\n1,3\n").numbers("%C")).containsExactly(1);
    assertThat(table("d", "q,T,n\nm^3/s,°C,\n1,2,3\n").unit("q")).isEqualTo("m^3/s");
  }

  private FieldTable field(String runs, String values) throws IOException {
    return FieldTable.read(
        Files.writeString(scratch.resolve("field.csv"), values), table("runs", runs), UNKNOWN);
  }

  private Table join(String first, String second) throws IOException {
    return TableJoin.of(List.of(table("first", first), table("second", second)), note -> {});
  }

  private Table table(String name, String text) throws IOException {
    return Table.read(Files.writeString(scratch.resolve(name + ".csv"), text));
  }
}
