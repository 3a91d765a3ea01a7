package dev.sonde.actors.cluster.coordinator;

import akka.actor.Address;
import akka.actor.typed.ActorSystem;
import akka.cluster.Member;
import akka.cluster.MemberStatus;
import akka.cluster.UniqueAddress;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.Down;
import akka.cluster.typed.Join;
import dev.sonde.actors.cluster.transport.ClusterNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * What the {@link WorkerManager} needs of Akka Cluster. Akka's failure detector does not watch the
 * workers (see {@link ClusterNode.Role}); their reports take its place.
 */
interface Membership {
  /** Whether the node at this address has joined and is not down. */
  boolean contains(Address node);

  /**
   * Downs the workers, except those at these addresses, which still report, and those that have
   * only just joined. To be called at each heartbeat.
   */
  void downAllExcept(Set<Address> reporting);

  /** Starts a new cluster, with this system as its first member. */
  static Membership startCluster(ActorSystem<?> system) {
    Cluster cluster = Cluster.get(system);
    cluster.manager().tell(new Join(cluster.selfMember().address()));
    return new Membership() {
      /** For how many heartbeats each worker has been a member. */
      private final Map<UniqueAddress, Long> ages = new HashMap<>();

      @Override
      public boolean contains(Address node) {
        return workers().anyMatch(worker -> worker.address().equals(node));
      }

      @Override
      public void downAllExcept(Set<Address> reporting) {
        List<UniqueAddress> workers = workers().toList();
        ages.keySet().retainAll(Set.copyOf(workers));
        for (UniqueAddress worker : workers) {
          long age = ages.merge(worker, 1L, Long::sum);
          if (age > ClusterNode.MAX_MISSED_HEARTBEATS && !reporting.contains(worker.address())) {
            cluster.manager().tell(new Down(worker.address()));
          }
        }
      }

      private Stream<UniqueAddress> workers() {
        return StreamSupport.stream(cluster.state().getMembers().spliterator(), false)
            .filter(member -> !member.status().equals(MemberStatus.down()))
            .map(Member::uniqueAddress)
            .filter(node -> !node.equals(cluster.selfMember().uniqueAddress()));
      }
    };
  }
}
