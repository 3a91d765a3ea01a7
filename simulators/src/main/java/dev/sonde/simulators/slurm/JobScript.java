package dev.sonde.simulators.slurm;

import dev.sonde.simulators.dakota.AnalysisDriver;
import dev.sonde.simulators.program.CommandSettings;
import dev.sonde.simulators.staging.AttemptFolder;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The script of a job. Of all jobs with an attempt's token, the first to claim its folder runs the
 * simulator, and again if it is requeued. One that is told to end leaves no exit file.
 */
final class JobScript {
  // With set -C, a redirection fails if its file exists. Bash runs no trap during a foreground
  // command, so the script and its subshell each wait for a child in the background, and pass
  // signals
  // on to it. A trap interrupts wait, hence the loop. A background child ignores INT and QUIT
  // unless
  // they are reset. After TERM the child is still waited for, which leaves it time to clean up.
  private static final String SCRIPT =
      """
      #!/bin/bash
      sonde_folder=%s
      sonde_marks=$sonde_folder/%s
      cd -- "$sonde_folder" && [ "$(cat "$sonde_marks/token")" = %s ] || exit 1
      (set -C; echo "$SLURM_JOB_ID" >"$sonde_marks/owner") 2>/dev/null
      [ "$(cat "$sonde_marks/owner")" = "$SLURM_JOB_ID" ] || exit 0
      rm -f -- "$sonde_marks/pending"
      [ -e "$sonde_marks/end" ] && exit 0
      [ "$(head -n 1 "$sonde_marks/exit" 2>/dev/null)" = 0 ] && exit 0
      rm -f -- "$sonde_marks/exit" "$sonde_marks/signalled" %s
      sonde_child= sonde_ended=
      sonde_pass() { sonde_woken=1; [ -z "$sonde_child" ] || kill -s "$1" "$sonde_child" 2>/dev/null || :; }
      sonde_end() { : >"$sonde_marks/signalled"; exit 143; }
      sonde_traps() {
        for sonde_signal in %s; do trap "sonde_pass $sonde_signal" "$sonde_signal"; done
        trap 'sonde_woken=1 sonde_ended=1; [ -n "$sonde_child" ] || sonde_end%s' TERM
      }
      sonde_wait() {
        sonde_child=$!
        while sonde_woken=; wait "$sonde_child"; sonde_status=$?
          [ -n "$sonde_woken" ] || kill -0 "$sonde_child" 2>/dev/null; do :; done
        sonde_child=
        [ -z "$sonde_ended" ] || sonde_end
      }
      sonde_traps
      (
      trap - INT QUIT
      sonde_traps
      %scd -- "$sonde_folder" || exit
      (trap - INT QUIT; exec -- %s) &
      sonde_wait
      exit "$sonde_status"
      ) </dev/null >%s 2>%s &
      sonde_wait
      mkdir -p "$sonde_marks"
      {
        echo "$sonde_status"
        find . \\( -path ./%s -o -name '.nfs*' -o -name $'*\\n*' \\) -prune -o -type f \\
          \\( -size -2049 -exec cksum {} + -o -exec wc -c {} + \\)
        echo end
      } >"$sonde_marks/exit.part" && mv -f "$sonde_marks/exit.part" "$sonde_marks/exit" || exit 1
      exit "$sonde_status"
      """;

  // A login shell exports module as a function, but any sh between it and sbatch may drop that.
  private static final String MODULES =
      """
      for sonde_init in "${MODULESHOME:-/nonexistent}/init/bash" /etc/profile.d/*{lmod,modules}.sh; do
        if ! type module && [ -r "$sonde_init" ]; then . "$sonde_init"; fi >/dev/null 2>&1
      done
      """;

  private JobScript() {}

  static String of(SlurmSettings settings, StagedAttempt staged, Path folder, String token) {
    // What a job wrote before it was requeued must not pass for its results.
    Stream<String> stale =
        Stream.concat(Stream.of(AttemptFolder.OUTPUTS), settings.command().resultFiles());
    Optional<SbatchOptions.Signal> asked =
        SbatchOptions.signal(settings.options()).filter(SbatchOptions.Signal::toBatchShell);
    return SCRIPT.formatted(
        quote(folder.toString()),
        JobRecord.FOLDER,
        quote(token),
        words(stale),
        words(
            Stream.concat(
                Stream.of("USR1", "USR2"), asked.stream().map(SbatchOptions.Signal::name))),
        // When Slurm ends a job, it sends TERM to every process itself.
        asked.filter(SbatchOptions.Signal::isTermination).isPresent() ? "; sonde_pass TERM" : "",
        setup(settings.setup()) + driverPath(settings.command()),
        words(staged.command().stream()),
        AttemptFolder.STDOUT,
        AttemptFolder.STDERR,
        AttemptFolder.STATE);
  }

  private static String setup(List<String> lines) {
    return lines.isEmpty()
        ? ""
        : lines.stream()
            .map(
                line ->
                    "eval %s >&2 || { printf '%%s\\n' %s >&2; exit 1; }\n"
                        .formatted(quote(line), quote("simulator.setup failed at: " + line)))
            .collect(Collectors.joining("", MODULES, ""));
  }

  /** A Dakota driver's PATH, which builds on the one that the set-up has left. */
  private static String driverPath(CommandSettings command) {
    return command.formats().dakota().isPresent()
        ? "export PATH=%s\"$PATH\"\n"
            .formatted(quote(AnalysisDriver.pathPrefix(command.studyFolder())))
        : "";
  }

  private static String words(Stream<String> words) {
    return words.map(JobScript::quote).collect(Collectors.joining(" "));
  }

  /** sbatch refuses a script that has a Windows line end, even within quotes. */
  private static String quote(String text) {
    return "'" + text.replace("'", "'\\''").replace("\r", "'$'\\r''") + "'";
  }
}
