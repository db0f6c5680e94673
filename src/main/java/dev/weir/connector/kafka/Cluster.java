package dev.weir.connector.kafka;

import static java.util.Objects.requireNonNullElse;

import dev.weir.connector.call.Egress;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.PartitionInfo;

/** The brokers of a source or a sink, and the settings with which a client reaches them. */
final class Cluster {
    private static final OptionDeclaration SERVERS = OptionDeclaration.text(
                    "bootstrap.servers", "Some of the brokers, as `host:port,host:port`.")
            .required();

    static final List<OptionDeclaration> OPTIONS = OptionDeclaration.all(
            List.of(SERVERS),
            Security.OPTIONS,
            List.of(GivenSettings.CONFIGURATION),
            OptionDeclaration.withoutEffect("map.type says whether a message is text", "is.binary.message"));

    private static final Pattern SERVER =
            Pattern.compile("(?:\\w+://)?(?:\\[([\\p{XDigit}:.]+)]|([\\w.-]+)):(\\d{1,5})");
    private static final Pattern TOPIC = Pattern.compile("(?!\\.\\.?$)[\\w.-]{1,249}");
    static final String TOPIC_RULE = "a topic's name is up to 249 letters, digits, '.', '_' and '-'";

    private final List<InetSocketAddress> servers;
    private final Map<String, String> settings = new HashMap<>();
    private final Egress egress;

    /** @param tuning the client's other settings, which have been taken from those given */
    Cluster(Options options, Map<String, String> environment, GivenSettings given, Map<String, String> tuning) {
        Option written = options.get(SERVERS);
        this.servers =
                items(written).stream().map(server -> server(server, written)).toList();
        settings.putAll(tuning);
        settings.putAll(Security.settings(given));
        given.finish();
        this.egress = Egress.of(options, environment);
    }

    /** The items of a list between commas, each once. There is at least one. */
    static List<String> items(Option list) {
        List<String> items = Stream.of(list.value().split(",", -1))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .distinct()
                .toList();
        if (items.isEmpty()) {
            throw list.span().error("this list is empty");
        }
        return items;
    }

    static boolean isTopic(String name) {
        return TOPIC.matcher(name).matches();
    }

    private static InetSocketAddress server(String text, Option list) {
        Matcher parts = SERVER.matcher(text);
        if (!parts.matches() || Integer.parseInt(parts.group(3)) > 65_535) {
            throw list.span().error(SERVERS.name() + " must be written as host:port,host:port");
        }
        return InetSocketAddress.createUnresolved(
                requireNonNullElse(parts.group(1), parts.group(2)), Integer.parseInt(parts.group(3)));
    }

    /** Finds a broker that answers. It blocks, and throws {@link BrokerException} with the trouble of the first if none does. */
    Contact reach() {
        Greeter greeter = new Greeter(settings);
        List<String> troubles = new ArrayList<>();
        for (InetSocketAddress server : servers) {
            try {
                greeter.greet(allowed(server.getHostString(), server.getPort()));
                return new Contact(server, greeter);
            } catch (IOException silent) {
                troubles.add(Greeter.describe(silent));
            } catch (BrokerException unfit) {
                troubles.add(unfit.getMessage());
            }
        }
        throw new BrokerException(troubles.get(0));
    }

    private List<InetSocketAddress> allowed(String host, int port) throws UnknownHostException {
        List<InetAddress> addresses = List.of(InetAddress.getAllByName(host));
        addresses.forEach(address -> egress.objection(address.getAddress()).ifPresent(objection -> {
            throw new BrokerException("Weir may not connect to a broker: its address " + objection);
        }));
        return addresses.stream()
                .map(address -> new InetSocketAddress(address, port))
                .toList();
    }

    /** The cluster as one client finds it. It is for one thread at a time. */
    final class Contact {
        private final InetSocketAddress server;
        private final Greeter greeter;
        private final Set<Node> vetted = new HashSet<>();

        private Contact(InetSocketAddress server, Greeter greeter) {
            this.server = server;
            this.greeter = greeter;
        }

        Map<String, Object> clientSettings() {
            String host = server.getHostString();
            Map<String, Object> all = new HashMap<>(settings);
            all.put(SERVERS.name(), (host.contains(":") ? "[" + host + "]" : host) + ":" + server.getPort());
            return all;
        }

        /** Holds the leaders that the cluster names to the same checks as the first broker. It blocks. */
        void vet(List<PartitionInfo> partitions) {
            for (PartitionInfo partition : partitions) {
                Node leader = partition.leader();
                if (leader != null && !leader.isEmpty() && !vetted.contains(leader)) {
                    try {
                        greeter.greet(allowed(leader.host(), leader.port()));
                    } catch (IOException silent) {
                        throw new BrokerException(
                                "the address that a broker advertises cannot be reached: " + Greeter.describe(silent));
                    }
                    vetted.add(leader);
                }
            }
        }
    }
}
