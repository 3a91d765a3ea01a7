package dev.sonde.simulators.umbridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sonde.model.BadInputException;
import dev.sonde.simulators.text.NumberText;
import java.io.IOException;
import java.io.StringReader;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ReplyParserTest {
  @Property(seed = "21", tries = 200)
  void anyValuesComeBackAndHalfAReplyNever(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 600) int count) throws IOException {
    var random = new Random(seed);
    double[] odd = {Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, -0.0};
    double[] values = new double[count];
    var reply = new StringBuilder("{\"note\": \"a \\\"nan\\\\\", \"output\": [[");
    for (int i = 0; i < count; i++) {
      values[i] =
          random.nextInt(9) == 0
              ? odd[random.nextInt(odd.length)]
              : Double.longBitsToDouble(random.nextLong());
      reply.append(i == 0 ? "" : random.nextInt(9) == 0 ? "],\n[" : ", ");
      reply.append(
          random.nextBoolean() ? NumberText.format(values[i]) : Double.toString(values[i]));
    }
    String whole = reply + "]]}";

    assertThat(Arrays.toString(ReplyParser.values(new StringReader(whole), count)))
        .isEqualTo(Arrays.toString(values));
    assertThatThrownBy(
            () ->
                ReplyParser.values(
                    new StringReader(whole.substring(0, random.nextInt(whole.length()))), count))
        .isInstanceOf(BadInputException.class);
  }

  @Property(seed = "22", tries = 3000)
  void anyTextGivesTheValuesOrOneClearLine(@ForAll long seed) throws IOException {
    var random = new Random(seed);
    String[] pieces = {
      "[",
      "]",
      "{",
      "}",
      ",",
      ":",
      "\"",
      "\\",
      "nan",
      "1",
      "e",
      " ",
      "\033",
      "<p>",
      "\"error\":{",
      "null",
      ""
    };
    var reply = new StringBuilder("{\"output\": [[1.5], [2]]}");
    for (int edits = random.nextInt(1, 5); edits > 0; edits--) {
      int at = random.nextInt(reply.length());
      reply.replace(at, at + random.nextInt(3), pieces[random.nextInt(pieces.length)]);
    }
    try {
      assertThat(ReplyParser.values(new StringReader(reply.toString()), 2)).hasSize(2);
    } catch (BadInputException e) {
      assertThat(e.getMessage()).matches("the (reply|server) \\P{Cntrl}+");
    }
    assertThat(ReplyParser.plain(reply.toString())).doesNotContain("\033");
  }
}
