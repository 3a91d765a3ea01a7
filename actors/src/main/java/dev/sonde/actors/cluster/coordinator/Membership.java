package dev.sonde.actors.cluster.coordinator;

import akka.actor.Address;
import akka.actor.typed.ActorSystem;
import akka.cluster.MemberStatus;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.Down;
import akka.cluster.typed.Join;
import java.util.Set;
import java.util.stream.StreamSupport;

/** What the {@link WorkerManager} needs of Akka Cluster. */
interface Membership {
  /** Whether the node at this address has joined and is not down. */
  boolean contains(Address node);

  /** Downs the unreachable members, except those at these addresses, which still report. */
  void downUnreachableExcept(Set<Address> reporting);

  /** Starts a new cluster, with this system as its first member. */
  static Membership startCluster(ActorSystem<?> system) {
    Cluster cluster = Cluster.get(system);
    cluster.manager().tell(new Join(cluster.selfMember().address()));
    return new Membership() {
      @Override
      public boolean contains(Address node) {
        return StreamSupport.stream(cluster.state().getMembers().spliterator(), false)
            .anyMatch(
                member ->
                    member.address().equals(node) && !member.status().equals(MemberStatus.down()));
      }

      @Override
      public void downUnreachableExcept(Set<Address> reporting) {
        cluster.state().getUnreachable().stream()
            .filter(
                member ->
                    !reporting.contains(member.address()) && !member.equals(cluster.selfMember()))
            .forEach(member -> cluster.manager().tell(new Down(member.address())));
      }
    };
  }
}
