package dev.sonde.simulators.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FieldFileTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1.5 2 NaN\n4 5 -6\n",
        "1.5\n2\n#N/A\n4\n5\n-6",
        "1,5;2\n#NV;4\n5;-6",
        "#NDVI\n1.5\n2\n#N/D\n4\n5\n-6",
        "Report,,\n,,\na,b,c\n1.5,2,\n4,5,-6",
        "ncols 3\nNODATA_value -9999\n1.5 2 -9999\n4 5 -6",
        "1.5\r\n2\r\nNA\r\n4\r\n5\r\n-6",
        "\uFEFFa,b,c\n1.5,2,\n4,5,-6\n",
        "# depth\n  0.15D+01  2.  nan\n\n4 5 -6",
        "1,5;2;\n4;5;-6\n",
        "1,5\t2\t\n4\t5\t-6",
        "1,5 2,0 NaN\n4,0 5,0 -6,0",
        "1.5, 2, nan, 4, 5, -6",
        "Depth at day 3\n\"1.5\",\"2\",\"\"\n4,5,-6\n"
      })
  void textReadsAsPeopleWriteIt(String text) throws IOException {
    assertThat(FieldFile.read(Files.writeString(folder.resolve("f"), text)))
        .containsExactly(1.5, 2, Double.NaN, 4, 5, -6);
  }

  @Test
  void whatIsNoFieldIsRefusedByLine() throws IOException {
    assertThatThrownBy(
            () -> FieldFile.read(Files.writeString(folder.resolve("f"), "1 2\n3 *****\n")))
        .hasMessageContaining("f:2: \"*****\" is not a number");
    assertThatThrownBy(() -> FieldFile.read(Files.writeString(folder.resolve("f"), "1 inf")))
        .hasMessageContaining("value 2 is infinite");
    assertThatThrownBy(() -> FieldFile.read(Files.writeString(folder.resolve("f"), "")))
        .hasMessageContaining("holds no numbers");
    assertThatThrownBy(
            () -> FieldFile.read(Files.writeString(folder.resolve("f"), "0 ".repeat(1_000_001))))
        .hasMessageContaining("limit of 1000000");
  }

  @Test
  void arraysComeInRowMajorOrderWhateverTheirTypeAndOrder() throws IOException {
    ByteBuffer floats = ByteBuffer.allocate(24).order(ByteOrder.LITTLE_ENDIAN);
    floats.asFloatBuffer().put(new float[] {1, 2, 3, 4, 5, 6});
    ByteBuffer shorts = ByteBuffer.allocate(12);
    shorts.asShortBuffer().put(new short[] {1, 4, 2, 5, 3, -6});

    assertThat(FieldFile.read(npy("<f4", "False", floats.array())))
        .containsExactly(1, 2, 3, 4, 5, 6);
    assertThat(FieldFile.read(npy(">i2", "True", shorts.array())))
        .containsExactly(1, 2, 3, 4, 5, -6);
    assertThatThrownBy(() -> FieldFile.read(npy("<f8", "False", floats.array())))
        .hasMessageContaining("cut short");
    assertThatThrownBy(() -> FieldFile.read(npy("|O", "False", floats.array())))
        .hasMessageContaining("plain numbers");
  }

  @Test
  void unsignedLongsStayPositive() throws IOException {
    ByteBuffer longs = ByteBuffer.allocate(48);
    longs.asLongBuffer().put(new long[] {0, 1, 3, Long.MAX_VALUE, Long.MIN_VALUE, -1});

    assertThat(FieldFile.read(npy(">u8", "False", longs.array())))
        .containsExactly(0, 1, 3, 0x1p63, 0x1p63, 0x1p64);
  }

  private Path npy(String type, String columnMajor, byte[] data) throws IOException {
    String header =
        "{'descr': '%s', 'fortran_order': %s, 'shape': (2, 3), }  \n".formatted(type, columnMajor);
    String text =
        "\u0093NUMPY\1\0"
            + (char) header.length()
            + "\0"
            + header
            + new String(data, StandardCharsets.ISO_8859_1);
    return Files.writeString(folder.resolve("f.npy"), text, StandardCharsets.ISO_8859_1);
  }
}
