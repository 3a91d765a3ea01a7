package dev.sonde.simulators.pest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.sonde.model.BadInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.lifecycle.BeforeProperty;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InstructionFileTest {
  private Path folder;

  @BeforeEach
  @BeforeProperty
  void createFolder() throws IOException {
    folder = Files.createTempDirectory(Path.of("target"), "pest [é] ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      l2 !x!                      | 1/ 2 3                   | 2
      L1 W !X!                    | ' 1 2'                   | 1
      l1 w !x!                    | 1 2                      | 2
      @a b@ !x!                   | a 1/a b 2                | 2
      @a@/@a@ !x!                 | a 1 a 2/a 3              | 3
      @a@ @b@ !x!                 | a 1/b 2/a b 3            | 3
      @a@/& @b@/& !x!             | a 1/a b 3                | 3
      l1 @=@ !x! @%@              | loss=12.5%               | 12.5
      l1 @=@!x!@-@                | span=-1-2                | -1
      l1 t4 !x!                   | 1234567                  | 567
      l1 [a]1:4 [x]5:8            | 1.252.50                 | 2.50
      l1 [x]3:99                  | 1 2.5                    | 2.5
      l1 (x)3:5                   | 1 2.125 3                | 2.125
      l1 w w !x!                  | cell 3,4 12.5 13.5       | 12.5
      l1 w !x!                    | 1,2 3                    | 3
      l1 !dum! !DUM! [dum]9:10 !x! | on 12:00 7 4             | 4
      l1 !x!                      | 1.25-105                 | 1.25-105
      l1 !x!                      | 1.5D+03                  | 1.5D+03
      l1 !a! !x!                  | ******** 2               | 2
      l1 !a! !x!                  | 1.5,2.5                  | 2.5
      l1 w !x!                    | a,b 3                    | 3
      l1 w w !x!                  | a,b,3                    | 3
      l1 @,@ @,@ !x!              | 1,,3                     | 3
      @débit@ [x]7:8              | débit12                  | 12
      """)
  void readsAsPestDoes(String instructions, String output, String word) throws IOException {
    assertThat(apply(instructions, output)).contains(entry("x", word));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      l3 !x!          | 1/2      | out.txt:2: the file ends too early for l3 (line 2 of out.ins)
      @b@ !x!         | a        | the file ends before a line with "b"
      l1 !x!          | ''       | out.txt:1: the file ends too early
      l1 @b@ !x!      | a/b 1    | out.txt:1: the rest of the line has no "b"
      l1 !a! !x!      | 1        | the line ends where a number is expected (x, line 2
      l1 !a! !x!      | 1.0*** 2 | "1.0***" is not a number (a, line 2
      l1 (x)2:3       | 1   2    | columns 2 to 3 are empty
      l1 !a! t1 !x!   | 123 4    | t1 is to the left
      l1 @,@ !x!      | 1,,3     | is not a number
      l1 (x)5:8       | '  1012.5' | x is 1012.5 to PEST, but 12.5 to PEST++; beside read, put dialect = pest for the first, or dialect = pestpp
      l1 w !x!        | 1,2 3,4  | x is 2 to PEST with commas as blanks, but 3 to PEST++
      l1 @b@ !x!      | a/b 1    | PEST++ reads x as 1, so if the instructions are for PEST++, put dialect = pestpp
      !x!             | 1        | out.ins:2: the line does not say where
      & l1            | 1        | out.ins:2: & has no line
      l1/l0           | 1        | out.ins:3: l0 goes nowhere
      l1 @a           | 1        | out.ins:2: a marker @ is not closed
      l1 [x]5:4       | 1        | out.ins:2: "[x]5:4" has no columns
      l1 !x           | 1        | out.ins:2: "!x" is not an instruction
      l1 !x!/l1 !X!   | 1/2      | out.ins:3: "X" is read on line 2 already
      """)
  void aFaultIsNamedWithItsPlace(String instructions, String output, String message) {
    assertThatThrownBy(() -> apply(instructions, output))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  // The values for PEST++ are those that its own reader gives.
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      l1 (x)5:8         | '  1012.5'          | PEST   | '' | 1012.5
      l1 (x)5:8         | '  1012.5'          | PESTPP | '' | 12.5
      l1 (x)5:5         | 1 2.125 3           | PEST   | '' | 2.125
      l1 w w !x!        | cell 3,4 12.5 13.5  | PESTPP | '' | 12.5
      l1 w w !x!        | cell 3,4 12.5 13.5  | PESTPP | ,  | 4
      l1 w w !x!        | cell 3,4 12.5 13.5  | PEST   | ,  | 4
      l1 !a! !x!        | 1.5,2.5             | PESTPP | '' | 2.5
      l1 @HEAD@ !x!     | a/b/HEAD 7          | PESTPP | '' | 7
      l2 @HEAD@ !x!     | a/b/HEAD 7/HEAD 8   | PESTPP | '' | 8
      @a@ w @b@ !x!     | a c 1/b 2/a b 3     | PESTPP | '' | 3
      l1 [a]5:7 !x!     | 1.0 1.0 5           | PEST   | '' | 5
      l1 [a]5:7 !x!     | 1.0 1.0 5           | PESTPP | '' | 1.0
      """)
  void theDialectDecides(
      String instructions, String output, Dialect dialect, String delimiters, String word)
      throws IOException {
    assertThat(apply(instructions, output, Optional.of(dialect), Optional.of(delimiters)))
        .contains(entry("x", word));
  }

  @ParameterizedTest
  @CsvSource({
    "l1 !a! @b@ !x!, 1/2 b 3, the rest of the line has no",
    "l1 @b@ !x!, a/a, the file ends too early"
  })
  void pestPlusPlusSearchesOnOnlyBeforeAnObservationAndNotPastTheEnd(
      String instructions, String output, String message) {
    assertThatThrownBy(
            () -> apply(instructions, output, Optional.of(Dialect.PESTPP), Optional.empty()))
        .hasMessageContaining(message);
  }

  @Test
  void aCommaAmongTheDelimitersIsNotTakenForPestPlusPlus() {
    assertThatThrownBy(
            () -> apply("l1 w w !x!", "cell 3,4 12.5 13.5", Optional.empty(), Optional.of(",")))
        .hasMessageContainingAll(
            "x is 4 to PEST with commas as blanks, but 12.5 to PEST++",
            "dialect = pestpp and no delimiters");
  }

  @Test
  void delimitersSettleWhatACommaIs() throws IOException {
    Path from = Files.writeString(folder.resolve("out.ins"), "jif $\nl1 w !x!");
    Path file = Files.writeString(folder.resolve("out.txt"), "1;5,2 3");
    for (var word : Map.of("", "3", ",", "2", ",;", "5").entrySet()) {
      assertThat(
              new InstructionFile(
                      from, "out.txt", Optional.of(Dialect.PEST), Optional.of(word.getKey()))
                  .apply(file))
          .containsExactly(entry("x", word.getValue()));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void filesSavedOnWindowsReadTheSame(String encoding) throws IOException {
    Charset charset = Charset.forName(encoding);
    Path from =
        Files.writeString(
            folder.resolve("out.ins"), "\uFEFFPIF @\r\nl1 [a]1:2\r\n@°C@ !x!\r\n", charset);
    Path file = Files.writeString(folder.resolve("out.txt"), "\uFEFF123\r\nT °C\t4\r\n", charset);
    assertThat(new InstructionFile(from, "out.txt", Optional.empty(), Optional.empty()).apply(file))
        .containsExactly(entry("a", "12"), entry("x", "4"));
  }

  @Property(seed = "1", tries = 200)
  void everyKindOfItemReadsBackWhatWasPrinted(
      @ForAll @Size(min = 1, max = 8) List<Double> numbers, @ForAll Random random)
      throws IOException {
    var instructions = new StringBuilder("l1");
    var output = new StringBuilder();
    for (int i = 0; i < numbers.size(); i++) {
      int marker = output.append("=").length();
      int first = output.append(" ".repeat(1 + random.nextInt(3))).length() + 1;
      int last = output.append(numbers.get(i)).length();
      output.append(' ');
      instructions.append(
          List.of(
                  " @=@ !x%1$d!",
                  " @=@ w !x%1$d!", " [x%1$d]%2$d:%3$d", " (x%1$d)%3$d:%3$d", "/& t%4$d !x%1$d!")
              .get(random.nextInt(5))
              .formatted(i, first, last, marker));
    }
    assertThat(
            apply(
                    instructions.toString(),
                    output.toString(),
                    Optional.of(Dialect.PEST),
                    Optional.empty())
                .values()
                .stream()
                .map(Double::valueOf))
        .containsExactlyElementsOf(numbers);
  }

  @Property(seed = "2", tries = 1000)
  void anyFilesGiveWordsOfTheOutputOrAClearError(
      @ForAll("instructions") String instructions, @ForAll("outputs") String output)
      throws IOException {
    try {
      assertThat(apply(instructions, output).values()).allMatch(output::contains);
    } catch (BadInputException e) {
      assertThat(e.getMessage()).containsPattern("out\\.(ins|txt):");
    }
  }

  @Provide
  Arbitrary<String> instructions() {
    return Arbitraries.of(
            "/l1",
            "l999999999",
            "w",
            "t2",
            "t9",
            "!a!",
            "!b!",
            "!dum!",
            "[c]1:3",
            "[d]4:999999999",
            "(e)2:6",
            "@,@",
            "@ @",
            "/@1@",
            "/&",
            "@",
            "!",
            "[]1:2",
            "\0")
        .list()
        .ofMaxSize(5)
        .map(items -> "l1 " + String.join(" ", items));
  }

  @Provide
  Arbitrary<String> outputs() {
    return Arbitraries.strings().withChars("112  ,,.-e*/é\t").ofMaxLength(24);
  }

  private Map<String, String> apply(String instructions, String output) throws IOException {
    return apply(instructions, output, Optional.empty(), Optional.empty());
  }

  /** A slash stands for a line end. */
  private Map<String, String> apply(
      String instructions, String output, Optional<Dialect> dialect, Optional<String> delimiters)
      throws IOException {
    Path from =
        Files.writeString(folder.resolve("out.ins"), "pif @\n" + instructions.replace('/', '\n'));
    return new InstructionFile(from, "out.txt", dialect, delimiters)
        .apply(Files.writeString(folder.resolve("out.txt"), output.replace('/', '\n')));
  }
}
