package dev.sonde.simulators.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sonde.model.BadInputException;
import dev.sonde.model.Limits;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextFileTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "UTF-8, false",
    "UTF-8, true",
    "UTF-16LE, false",
    "UTF-16LE, true",
    "UTF-16BE, false",
    "UTF-16BE, true",
    "windows-1252, false"
  })
  void everyEncodingAndLineEndGivesTheSameText(String charset, boolean marked) throws IOException {
    String padding = "x".repeat(5000); // The first accent lies beyond any look at the head.
    String text = (marked ? "\uFEFF" : "") + padding + "\r\ndébit €\r\r1\n";
    Path file = Files.write(folder.resolve("a"), text.getBytes(Charset.forName(charset)));

    assertThat(TextFile.read(file)).isEqualTo(padding + "\ndébit €\n\n1\n");
  }

  @Test
  void aStrayByteSpoilsOnlyItself() throws IOException {
    Path file = Files.writeString(folder.resolve("a"), "débit ");
    Files.write(file, new byte[] {(byte) 0xB0, 'C'}, StandardOpenOption.APPEND);

    assertThat(TextFile.read(file)).isEqualTo("débit \uFFFDC");
  }

  @Test
  void readsAPipe() throws Exception {
    Path pipe = folder.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    new ProcessBuilder("sh", "-c", "echo a,b >pipe").directory(folder.toFile()).start();

    assertThat(TextFile.read(pipe)).isEqualTo("a,b\n");
  }

  @Test
  void saysWhyAFileIsNoText() throws IOException {
    assertRefused(folder.resolve("absent"), "no such file");
    assertRefused(folder, "is a folder");
    assertRefused(Files.write(folder.resolve("a"), new byte[] {'P', 'K', 3, 4, 0}), "xlsx");
    assertRefused(Files.write(folder.resolve("b"), new byte[] {1, 2, 0, 0, 7, 9}), "binary");
  }

  @Test
  void refusesAFileOverTheLimit() throws IOException {
    Path file = folder.resolve("huge");
    try (var sparse = new RandomAccessFile(file.toFile(), "rw")) {
      sparse.setLength(Limits.FILE_BYTES + 1);
    }
    assertRefused(file, "256 MB");
  }

  private static void assertRefused(Path file, String cause) {
    assertThatThrownBy(() -> TextFile.read(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(file.toString(), cause);
  }
}
