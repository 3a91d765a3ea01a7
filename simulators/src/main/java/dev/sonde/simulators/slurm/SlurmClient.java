package dev.sonde.simulators.slurm;

import dev.sonde.model.BadInputException;
import dev.sonde.simulators.program.CommandLine;
import dev.sonde.simulators.threads.DaemonThreads;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Calls sbatch, squeue and scancel. Jobs are identified by name, since the reply with a job's id
 * may be lost.
 */
final class SlurmClient {
  /** Slurm did not answer, or cannot serve just now. What was asked may still have been done. */
  static final class Unavailable extends Exception {
    private static final long serialVersionUID = 1;

    Unavailable(String message) {
      super(message);
    }
  }

  /** The cluster is empty unless sbatch names one. */
  record Accepted(String id, String cluster) {}

  private record Reply(int status, String out, String err) {
    String errorText(String program) {
      String text = (err.isBlank() ? out : err).strip().replaceAll("[\\p{Cntrl}&&[^\\n]]", " ");
      return text.isEmpty()
          ? "%s ended with status %d".formatted(program, status)
          : text.substring(Math.max(0, text.length() - 2000));
    }
  }

  /** Longer than the two minutes for which sbatch itself tries a full queue. */
  private static final Duration COMMAND_TIMEOUT = Duration.ofMinutes(3);

  private static final int SIGNALLED = 128;
  private static final Pattern ID =
      Pattern.compile("(?:Submitted batch job )?(\\d+)(?:(?:;| on cluster )(\\S+))?");
  private static final Pattern TRANSIENT_ERROR =
      Pattern.compile(
          "timed out|unable to contact|zero bytes|communication \\w+ failure|connection (refused|reset)|unexpected message|temporarily|try again|rate limit exceeded|standby mode|submissions disabled|queue full|(Max|Grp)Submit|not connected|problem talking to the database",
          Pattern.CASE_INSENSITIVE);

  private final List<String> options;
  private final Map<String, String> environment;

  SlurmClient(List<String> options, Map<String, String> environment) {
    this.options = options;
    this.environment = environment;
  }

  Optional<String> obstacle() {
    return Stream.of("sbatch", "squeue", "scancel")
        .filter(name -> CommandLine.onPath(name, environment).isEmpty())
        .findFirst()
        .map(SlurmClient::missing);
  }

  /** Where new jobs go; empty for the cluster of this machine. */
  String clusters() {
    return SbatchOptions.clusters(options)
        .orElseGet(() -> environment.getOrDefault("SBATCH_CLUSTERS", ""));
  }

  /** Throws a {@link BadInputException} if Slurm will not have such a job. */
  Accepted submit(String name, JobRecord jobRecord) throws Unavailable {
    List<String> words =
        new ArrayList<>(
            List.of(
                "--parsable",
                "--job-name=" + name,
                "--chdir=" + jobRecord.workFolder(),
                "--output=" + literal(jobRecord.log()),
                "--open-mode=append"));
    words.addAll(options);
    words.add(jobRecord.script().toString());
    Reply reply = call("sbatch", words);
    Optional<Accepted> accepted =
        reply
            .out()
            .lines()
            .map(line -> ID.matcher(line.strip()))
            .filter(Matcher::matches)
            .map(id -> new Accepted(id.group(1), Objects.requireNonNullElse(id.group(2), "")))
            .reduce((earlier, later) -> later);
    if (reply.status() == 0) {
      return accepted.orElseThrow(
          () -> new Unavailable("sbatch gave no job id: " + reply.errorText("sbatch")));
    }
    // A site's banner may say anything, so only the errors count, if there are any.
    String errors =
        reply
            .err()
            .lines()
            .filter(line -> line.matches("(?i).*(error|fatal).*"))
            .collect(Collectors.joining("\n"));
    if ((reply.status() > SIGNALLED && reply.status() < 255)
        || TRANSIENT_ERROR.matcher(errors.isEmpty() ? reply.errorText("sbatch") : errors).find()) {
      throw new Unavailable(reply.errorText("sbatch"));
    }
    throw new BadInputException(
        "Slurm refused the job; check simulator.sbatch.\n" + reply.errorText("sbatch"));
  }

  /**
   * All the user's jobs by name, with those that have lately ended. In a federation, a job has a
   * line for each cluster that holds a record of it. Without --sibling, squeue would keep only the
   * origin's, which says REVOKED while the job runs elsewhere.
   */
  Map<String, List<SqueueEntry>> list(String clusters) throws Unavailable {
    Reply reply =
        call(
            "squeue",
            on(
                clusters,
                "--me",
                "--all",
                "--sibling",
                "--noheader",
                "--states=all",
                "--format=" + SqueueEntry.FORMAT));
    if (reply.status() != 0 || reply.err().contains("slurm_load_jobs error")) {
      throw new Unavailable(reply.errorText("squeue"));
    }
    return reply
        .out()
        .lines()
        .map(SqueueEntry::parse)
        .flatMap(Optional::stream)
        .collect(Collectors.groupingBy(SqueueEntry::name));
  }

  /** Only a later {@link #list} shows whether it worked. */
  void cancel(String name, String clusters) throws Unavailable {
    Reply reply = call("scancel", on(clusters, "--name=" + name));
    if (reply.status() != 0) {
      throw new Unavailable(reply.errorText("scancel"));
    }
  }

  /** In a file pattern % is special, unless there is a backslash, which is then itself special. */
  private static String literal(Path file) {
    String path = file.toString();
    return path.contains("\\") ? path.replace("\\", "\\\\") : path.replace("%", "%%");
  }

  private static List<String> on(String clusters, String... words) {
    return Stream.concat(
            Stream.of(words),
            clusters.isEmpty() ? Stream.empty() : Stream.of("--clusters=" + clusters))
        .toList();
  }

  private Reply call(String program, List<String> arguments) throws Unavailable {
    Path found =
        CommandLine.onPath(program, environment)
            .orElseThrow(() -> new BadInputException(missing(program)));
    var builder =
        new ProcessBuilder(Stream.concat(Stream.of(found.toString()), arguments.stream()).toList());
    builder.environment().putAll(changed());
    // Defaults from the user's profile would hide jobs, or act as the options that are reserved.
    builder
        .environment()
        .keySet()
        .removeIf(name -> name.matches("(SQUEUE|SCANCEL)_.*|SBATCH_(ARRAY_INX|WAIT|ERROR|INPUT)"));
    Process process;
    try {
      process = builder.start();
    } catch (IOException | OutOfMemoryError e) {
      // A login node that is at its limit of processes, threads or memory.
      throw new Unavailable("%s could not be started (%s)".formatted(program, e.getMessage()));
    }
    try {
      process.getOutputStream().close();
      CompletableFuture<String> out = drain(process.getInputStream());
      CompletableFuture<String> err = drain(process.getErrorStream());
      CompletableFuture.allOf(out, err, process.onExit())
          .get(COMMAND_TIMEOUT.toSeconds(), TimeUnit.SECONDS);
      return new Reply(process.exitValue(), out.join(), err.join());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Unavailable(program + " was interrupted");
    } catch (TimeoutException | ExecutionException | IOException | OutOfMemoryError e) {
      process.destroyForcibly();
      throw new Unavailable(program + " did not answer");
    }
  }

  /**
   * The variables that differ from this process's. The others are inherited, which preserves values
   * that are not valid text.
   */
  private Map<String, String> changed() {
    Map<String, String> changed = new HashMap<>(environment);
    changed
        .entrySet()
        .removeIf(entry -> entry.getValue().equals(System.getenv().get(entry.getKey())));
    return changed;
  }

  private static CompletableFuture<String> drain(InputStream stream) {
    return CompletableFuture.supplyAsync(
        () -> {
          try (stream) {
            return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        },
        task -> DaemonThreads.start("sonde-slurm-reply", task));
  }

  private static String missing(String program) {
    return program
        + " is not on the PATH; run sonde where you submit jobs, such as on a login node.";
  }
}
