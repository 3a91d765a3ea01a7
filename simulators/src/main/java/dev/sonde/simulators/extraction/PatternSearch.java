package dev.sonde.simulators.extraction;

import dev.sonde.model.BadInputException;
import dev.sonde.simulators.text.FieldFile;
import dev.sonde.simulators.text.MessageExcerpts;
import dev.sonde.simulators.text.NumberText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Looks for a user's regular expression in a file.
 *
 * <p>Java's matcher backtracks, and cannot be interrupted. So it gets a budget of characters to
 * look at, and a thread of its own for the patterns that spin without looking at any.
 */
public final class PatternSearch {
  private record Match(int line, String text) {}

  private static final long FIRST_STEPS = 100_000_000;
  private static final long STEPS_PER_CHARACTER = 1_000;
  private static final long MAX_MINUTES = 2;
  private static final long STACK_BYTES = 16 << 20;

  private final Extraction.ByPattern extraction;
  private final Path file;
  private long steps = FIRST_STEPS;

  private PatternSearch(Extraction.ByPattern extraction, Path file) {
    this.extraction = extraction;
    this.file = file;
  }

  /** The finite number of the last match. */
  public static double last(Extraction.ByPattern extraction, Path file) throws IOException {
    var search = new PatternSearch(extraction, file);
    var last = new AtomicReference<Match>(new Match(0, ""));
    search.scanOnOwnThread(last::set);
    Match match = Objects.requireNonNull(last.get());
    double number = search.number(match);
    if (!Double.isFinite(number)) {
      throw search.bad(match, "is not finite");
    }
    return number;
  }

  /** The number of every match, in order. */
  public static double[] all(Extraction.ByPattern extraction, Path file) throws IOException {
    var search = new PatternSearch(extraction, file);
    DoubleStream.Builder numbers = DoubleStream.builder();
    var count = new AtomicInteger();
    search.scanOnOwnThread(
        match -> {
          FieldFile.checkSize(count.incrementAndGet(), extraction.file());
          numbers.add(search.number(match));
        });
    return numbers.build().toArray();
  }

  private void scanOnOwnThread(Consumer<Match> sink) throws IOException {
    var task = new FutureTask<>(() -> scan(sink));
    var thread = new Thread(null, task, "sonde-pattern", STACK_BYTES);
    thread.setDaemon(true);
    thread.start();
    try {
      if (!task.get(MAX_MINUTES, TimeUnit.MINUTES)) {
        throw new BadInputException(
            "no line of %s matches the pattern %s"
                .formatted(extraction.file(), extraction.pattern()));
      }
    } catch (TimeoutException e) {
      throw tooSlow();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("Interrupted while reading " + file, e);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof StackOverflowError) {
        throw tooSlow();
      }
      if (e.getCause() instanceof BadInputException bad) {
        throw bad;
      }
      throw new IOException("Cannot read " + file, e);
    } finally {
      task.cancel(true);
    }
  }

  private boolean scan(Consumer<Match> sink) throws IOException {
    Matcher matcher = Pattern.compile(extraction.pattern()).matcher("");
    boolean found = false;
    try (var lines = new LineReader(file, extraction.file(), LineReader.charset(file))) {
      for (var next = lines.next();
          next.isPresent() && !Thread.currentThread().isInterrupted();
          next = lines.next()) {
        String line = LineReader.withoutColour(next.get());
        steps += STEPS_PER_CHARACTER * line.length();
        matcher.reset(new StepCountingText(line));
        while (matcher.find()) {
          found = true;
          sink.accept(new Match(lines.number(), firstGroup(matcher)));
        }
        // The budget is capped, or steps saved on easy lines would pile up for one that never
        // finishes.
        steps = Math.min(steps, FIRST_STEPS);
      }
    }
    return found;
  }

  /** Each side of an alternative may have its own group. */
  private static String firstGroup(Matcher matcher) {
    return IntStream.rangeClosed(1, matcher.groupCount())
        .mapToObj(matcher::group)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse("");
  }

  private double number(Match match) {
    String word = match.text().strip().replace('−', '-');
    return NumberText.parse(
            word.endsWith(",") || word.endsWith(";") ? word.substring(0, word.length() - 1) : word)
        .orElseThrow(
            () ->
                bad(
                    match,
                    word.contains(",")
                        ? "has a comma; print one number, with a decimal point"
                        : "is not a number"));
  }

  private BadInputException bad(Match match, String problem) {
    return new BadInputException(
        "%s:%d: %s %s"
            .formatted(
                extraction.file(), match.line(), MessageExcerpts.quoted(match.text()), problem));
  }

  private BadInputException tooSlow() {
    return new BadInputException(
        "the pattern %s takes too long on %s; start it with fixed text, and repeat no group"
            .formatted(extraction.pattern(), extraction.file()));
  }

  private final class StepCountingText implements CharSequence {
    private final String line;

    StepCountingText(String line) {
      this.line = line;
    }

    @Override
    public char charAt(int index) {
      if (--steps < 0) {
        throw tooSlow();
      }
      return line.charAt(index);
    }

    @Override
    public int length() {
      return line.length();
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return line.substring(start, end);
    }

    @Override
    public String toString() {
      return line;
    }
  }
}
