package dev.sonde.simulators.process;

import dev.sonde.simulators.process.ProcessTable.Entry;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The processes of one attempt: its wrapper, all descendants, and the groups that any of them lead.
 * A process stays a member when its parent dies, and a reused pid never becomes one.
 */
final class ProcessTree {
  private record Member(ProcessHandle handle, long group) {}

  private static final Duration POLL_INTERVAL = Duration.ofMillis(10);
  // A process stuck on a dead disk outlasts even KILL.
  private static final Duration KILL_TIMEOUT = Duration.ofSeconds(5);

  private final Map<Long, Member> members = new HashMap<>();
  private final Set<Long> groups = new HashSet<>();

  private ProcessTree() {}

  static ProcessTree of(AttemptClaim claim, Path folder) throws IOException {
    var tree = new ProcessTree();
    boolean running = claim.isRunningIn(folder);
    List<Entry> living = ProcessTable.living();
    boolean gone =
        claim.isGoneFrom(folder)
            && living.stream().noneMatch(process -> process.pid() == claim.pid());
    for (Entry process : living) {
      if (running && process.pid() == claim.pid()) {
        tree.admit(process);
      } else if (gone
          && process.group() == claim.pid()
          && ProcessTable.worksIn(process.pid(), folder).orElse(false)) {
        // With the wrapper gone the group's number could be another's, so the folder must agree.
        tree.admit(process);
      }
    }
    tree.update(living);
    return tree;
  }

  boolean isEmpty() {
    return members.isEmpty();
  }

  void terminate() {
    Set<Long> reached = signalGroups("TERM");
    for (Member member : members.values()) {
      if (!reached.contains(member.group())) {
        member.handle().destroy();
      }
    }
  }

  /** Waits for the processes to end, and kills those that outlast the grace. */
  void killAfter(Duration grace) throws IOException {
    long start = System.nanoTime();
    while (!isEmpty() && System.nanoTime() - start < grace.plus(KILL_TIMEOUT).toNanos()) {
      if (System.nanoTime() - start >= grace.toNanos()) {
        signalGroups("KILL");
        members.values().forEach(member -> member.handle().destroyForcibly());
      }
      try {
        Thread.sleep(POLL_INTERVAL.toMillis());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("Interrupted while ending a simulation.");
      }
      update(ProcessTable.living());
    }
  }

  /** Returns the groups reached: none if the machine is out of processes to send signals with. */
  private Set<Long> signalGroups(String signal) {
    var reached = new HashSet<Long>();
    try {
      for (long group : groups) {
        ProcessTable.signalGroup(group, signal);
        reached.add(group);
      }
      return reached;
    } catch (IOException e) {
      return reached;
    }
  }

  private void update(List<Entry> living) {
    var livingPids = new HashSet<Long>();
    var livingGroups = new HashSet<Long>();
    for (Entry process : living) {
      livingPids.add(process.pid());
      livingGroups.add(process.group());
    }
    members.keySet().retainAll(livingPids);
    members.values().removeIf(member -> !member.handle().isAlive());
    groups.retainAll(livingGroups);
    int before;
    do {
      before = members.size();
      for (Entry process : living) {
        if (!members.containsKey(process.pid())
            && (members.containsKey(process.parent()) || groups.contains(process.group()))) {
          admit(process);
        }
      }
    } while (members.size() > before);
  }

  private void admit(Entry process) {
    ProcessHandle.of(process.pid())
        .ifPresent(handle -> members.put(process.pid(), new Member(handle, process.group())));
    if (process.group() == process.pid()) {
      groups.add(process.group());
    }
  }
}
