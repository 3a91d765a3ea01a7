package dev.sonde.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the launcher on a jar that only opens the file that it is given. */
@Timeout(120)
@Tag("system")
class LauncherLocaleTest {
  @TempDir static Path scratch;

  static final class Opener {
    private Opener() {}

    public static void main(String[] arguments) {
      System.out.println(
          new File(arguments[0]).exists() + " " + System.getProperty("sun.jnu.encoding"));
    }
  }

  @BeforeAll
  static void makeJar() throws IOException {
    Needs.program("locale");
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest.getMainAttributes().put(Attributes.Name.MAIN_CLASS, Opener.class.getName());
    String entry = Opener.class.getName().replace('.', '/') + ".class";
    try (JarOutputStream jar =
            new JarOutputStream(Files.newOutputStream(scratch.resolve("opener.jar")), manifest);
        InputStream bytes = Opener.class.getResourceAsStream("/" + entry)) {
      jar.putNextEntry(new JarEntry(entry));
      bytes.transferTo(jar);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "LANG=C",
        "LC_ALL=POSIX",
        "LANG=C.UTF-8",
        "LANG=xx_XX.UTF-8",
        "LC_CTYPE=UTF-8",
        "LC_ALL=xx_XX.UTF-8",
        "LANG=xx_XX",
        "LC_ALL=xx_XX.ISO-8859-1",
        "LANG=C.UTF-8 LC_PAPER=xx_XX.UTF-8",
        "LANG=xx_XX.UTF-8 LC_CTYPE=C.UTF-8",
        "LANG=xx_XX.UTF-8 LC_CTYPE=C"
      })
  void aNameInUtf8IsFoundWhenTheLocaleIsMissingOrHasNoAccents(String variables) throws Exception {
    assertThat(open("\\303\\251", variables)).isEqualTo("true UTF-8");
  }

  @Test
  void anInstalledLocaleKeepsItsOwnEncoding() throws Exception {
    Needs.require(Files.exists(Path.of("/usr/share/i18n/locales/de_DE")), "the sources of locales");
    assertThat(
            new ProcessBuilder("localedef", "-i", "de_DE", "-f", "ISO-8859-1", scratch + "/de_DE")
                .start()
                .waitFor())
        .isZero();

    assertThat(open("\\351", "LOCPATH=. LANG=de_DE")).isEqualTo("true ISO-8859-1");
  }

  /** The shell makes the name from octal escapes, so that this JVM's own locale plays no part. */
  private static String open(String name, String variables) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(
                "sh",
                "-c",
                "name=$(printf \"$1\"); touch \"$name\"; env $2 \"$0\" \"$name\"; rm \"$name\"",
                Needs.PROJECT.resolve("app/src/main/sh/sonde").toString(),
                name,
                variables)
            .directory(scratch.toFile())
            .redirectErrorStream(true);
    builder.environment().keySet().retainAll(Set.of("PATH"));
    builder
        .environment()
        .putAll(Map.of("JAVA_HOME", System.getProperty("java.home"), "sonde_jar", "opener.jar"));
    return new String(builder.start().getInputStream().readAllBytes(), StandardCharsets.UTF_8)
        .strip();
  }
}
