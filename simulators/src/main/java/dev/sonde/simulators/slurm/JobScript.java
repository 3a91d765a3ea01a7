package dev.sonde.simulators.slurm;

import dev.sonde.simulators.staging.AttemptFolder;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The script of a job. Of all jobs with an attempt's token, the first to claim its folder runs the
 * simulator, and again if it is requeued. One that is told to end leaves no exit file.
 */
final class JobScript {
  // With set -C, a redirection fails if its file exists. Bash runs a trap only once the command has
  // ended, which leaves the simulator its time to clean up.
  private static final String SCRIPT =
      """
      #!/bin/bash
      sonde_folder=%s
      sonde_marks=$sonde_folder/%s
      cd -- "$sonde_folder" && [ "$(cat "$sonde_marks/token")" = %s ] || exit 1
      (set -C; echo "$SLURM_JOB_ID" >"$sonde_marks/owner") 2>/dev/null
      [ "$(cat "$sonde_marks/owner")" = "$SLURM_JOB_ID" ] || exit 0
      [ -e "$sonde_marks/end" ] && exit 0
      [ "$(head -n 1 "$sonde_marks/exit" 2>/dev/null)" = 0 ] && exit 0
      rm -f -- "$sonde_marks/exit" "$sonde_marks/signalled" %s
      trap : USR1 USR2
      trap ': >"$sonde_marks/signalled"; exit 143' TERM
      (
      trap : USR1 USR2
      trap 'exit 143' TERM
      %scd -- "$sonde_folder" || exit
      (exec -- %s)
      ) </dev/null >%s 2>%s
      sonde_status=$?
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
    return SCRIPT.formatted(
        quote(folder.toString()),
        JobRecord.FOLDER,
        quote(token),
        words(stale),
        setup(settings.setup()),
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

  private static String words(Stream<String> words) {
    return words.map(JobScript::quote).collect(Collectors.joining(" "));
  }

  /** sbatch refuses a script that has a Windows line end, even within quotes. */
  private static String quote(String text) {
    return "'" + text.replace("'", "'\\''").replace("\r", "'$'\\r''") + "'";
  }
}
