package dev.sonde.simulators.text;

import dev.sonde.model.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An array in NumPy's .npy format, of any real type.
 *
 * @param values in row-major order, whichever the file has
 */
public record Npy(List<Integer> shape, double[] values) {
  private static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y'};
  private static final Pattern TYPE =
      Pattern.compile("'descr':\\s*'([<>|=])(f[48]|[iu][1248]|b1)'");
  private static final Pattern SHAPE = Pattern.compile("'shape':\\s*\\(([\\d,L ]*)\\)");

  /** Whether the file is a .npy file, judged by its first bytes and not by its name. */
  public static boolean isNpy(Path file) {
    try (InputStream bytes =
        Files.isRegularFile(file) ? Files.newInputStream(file) : InputStream.nullInputStream()) {
      return Arrays.equals(bytes.readNBytes(MAGIC.length), MAGIC);
    } catch (IOException leftToTheReaderOfText) {
      return false;
    }
  }

  public static Npy read(Path file) {
    try {
      TextFile.refuseOversize(file, Files.size(file));
      return parse(file, ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN));
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot be read: " + e.getMessage(), e);
    } catch (OutOfMemoryError e) {
      throw TextFile.outOfMemory(file, e);
    }
  }

  private static Npy parse(Path file, ByteBuffer bytes) {
    String cut = file + ": is cut short; write it again, and close it before the program ends.";
    if (bytes.limit() < 12) {
      throw new BadInputException(cut);
    }
    int start = bytes.get(6) == 1 ? 10 : 12;
    int length = start == 10 ? Short.toUnsignedInt(bytes.getShort(8)) : bytes.getInt(8);
    if (length < 0 || length > bytes.limit() - start) {
      throw new BadInputException(cut);
    }
    String header = StandardCharsets.ISO_8859_1.decode(bytes.slice(start, length)).toString();
    Matcher type = TYPE.matcher(header);
    Matcher sizes = SHAPE.matcher(header);
    if (!type.find() || !sizes.find()) {
      throw new BadInputException(
          file + ": does not hold plain numbers; save it as float64, float32 or integers.");
    }
    List<Integer> shape =
        Pattern.compile("\\d{1,9}")
            .matcher(sizes.group(1))
            .results()
            .map(size -> Integer.valueOf(size.group()))
            .toList();
    int width = type.group(2).charAt(1) - '0';
    double count = shape.stream().mapToDouble(size -> size).reduce(1, (a, b) -> a * b);
    if (count * width > bytes.limit() - start - length) {
      throw new BadInputException(cut);
    }
    bytes
        .position(start + length)
        .order(type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    boolean columnMajor = header.matches("(?s).*'fortran_order':\\s*True.*");
    String code = type.group(2);
    double[] values = new double[(int) count];
    for (int i = 0; i < values.length; i++) {
      values[columnMajor ? rowMajor(i, shape) : i] = next(bytes, code);
    }
    return new Npy(shape, values);
  }

  private static int rowMajor(int columnMajor, List<Integer> shape) {
    int rest = columnMajor;
    int index = 0;
    for (int size : shape) {
      index = index * size + rest % size;
      rest /= size;
    }
    return index;
  }

  private static double next(ByteBuffer bytes, String code) {
    return switch (code) {
      case "f8" -> bytes.getDouble();
      case "f4" -> bytes.getFloat();
      case "i8" -> (double) bytes.getLong();
      case "u8" -> unsigned(bytes.getLong());
      case "i4" -> bytes.getInt();
      case "u4" -> (double) Integer.toUnsignedLong(bytes.getInt());
      case "i2" -> bytes.getShort();
      case "u2" -> Short.toUnsignedInt(bytes.getShort());
      case "i1" -> bytes.get();
      default -> Byte.toUnsignedInt(bytes.get());
    };
  }

  private static double unsigned(long bits) {
    return (double) bits + (bits < 0 ? 0x1p64 : 0);
  }
}
