package dev.sonde.simulators.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sonde.model.BadInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;

class FieldPropertiesTest {
  @Property(seed = "31", tries = 200)
  void aGridComesBackInEveryDialect(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 6) int width) throws IOException {
    var random = new Random(seed);
    double[] values =
        random
            .doubles(3L * width)
            .map(u -> (u - 0.5) * Math.pow(10, random.nextInt(-20, 10)))
            .toArray();
    for (String dialect : List.of(",.", ";.", ";,", "\t.", "\t,", " .", " ,")) {
      var text = new StringBuilder(random.nextBoolean() ? "Depth at noon\r\n" : "");
      for (int i = 0; i < values.length; i++) {
        text.append(NumberText.format(values[i]).replace('.', dialect.charAt(1)))
            .append((i + 1) % width == 0 ? '\n' : dialect.charAt(0));
      }
      assertThat(read(text.toString().getBytes(StandardCharsets.UTF_8))).containsExactly(values);
    }
  }

  @Property(seed = "32", tries = 3000)
  void anyTextGivesValuesOrAClearError(
      @ForAll
          @Chars({'x', '1', '0', ',', ';', '.', '\t', ' ', '\n', '"', '#', '-', '*', '\u00A0'})
          @StringLength(max = 30)
          String text)
      throws IOException {
    assertValuesOrRefusal(text.getBytes(StandardCharsets.UTF_8));
  }

  @Property(seed = "33", tries = 1000)
  void anArrayComesBackAndADamagedOneGivesValuesOrAClearError(
      @ForAll long seed, @ForAll boolean bigEndian) throws IOException {
    var random = new Random(seed);
    int rows = random.nextInt(1, 4);
    double[] values = random.doubles(rows * 2L).toArray();
    byte[] header =
        "{'descr': '%sf8', 'fortran_order': False, 'shape': (%d, 2), }\n"
            .formatted(bigEndian ? ">" : "<", rows)
            .getBytes(StandardCharsets.ISO_8859_1);
    ByteBuffer file =
        ByteBuffer.allocate(10 + header.length + 8 * values.length).order(ByteOrder.LITTLE_ENDIAN);
    file.put("\u0093NUMPY\1\0".getBytes(StandardCharsets.ISO_8859_1))
        .putShort((short) header.length)
        .put(header);
    file.order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN)
        .asDoubleBuffer()
        .put(values);
    byte[] bytes = new byte[file.capacity()];
    file.get(0, bytes);

    assertThat(read(bytes)).containsExactly(values);
    assertThatThrownBy(() -> read(Arrays.copyOf(bytes, random.nextInt(6, bytes.length))))
        .hasMessageContaining("cut short");
    bytes[random.nextInt(10 + header.length)] =
        (byte) (random.nextBoolean() ? random.nextInt() : '0' + random.nextInt(10));
    assertValuesOrRefusal(bytes);
  }

  private static void assertValuesOrRefusal(byte[] bytes) throws IOException {
    try {
      assertThat(read(bytes)).isNotEmpty();
    } catch (BadInputException e) {
      assertThat(e).hasMessageContaining(".field:");
    }
  }

  private static double[] read(byte[] bytes) throws IOException {
    Path file = Files.createTempFile("any", ".field");
    try {
      return FieldFile.read(Files.write(file, bytes));
    } finally {
      Files.delete(file);
    }
  }
}
