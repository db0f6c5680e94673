package dev.weir.connector.call;

import dev.weir.engine.event.EventException;
import dev.weir.streamql.plan.Options;
import io.netty.util.NetUtil;
import java.math.BigInteger;
import java.net.InetAddress;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which addresses Weir may connect to. The settings can only narrow what is allowed. */
public final class Egress {
    static final String DENY = "WEIR_EGRESS_DENY";
    static final String ALLOW = "WEIR_EGRESS_ALLOW";

    private static final byte[] MAPPED = {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, -1, -1};

    /** The link-local ranges, and the addresses outside them where clouds serve a machine's metadata. */
    private static final List<Range> NEVER = ranges("""
            169.254.0.0/16 fe80::/10 100.100.100.200 168.63.129.16 192.0.0.192
            fd00:ec2::/32 fd20:ce::254 fd00:c1::a9fe:a9fe fd00:42::42 fd00:a9fe:a9fe::1""");

    private static final Map<String, List<Range>> NAMED = Map.of(
            "loopback", ranges("127.0.0.0/8 ::1"),
            "private", ranges("10.0.0.0/8 172.16.0.0/12 192.168.0.0/16 100.64.0.0/10 fc00::/7"));

    /** The IPv6 ranges whose last four bytes are an IPv4 address: compatible, translated and NAT64. */
    private static final List<Range> ENDING_IN_IPV4 = ranges("::/96 0:0:0:0:ffff::/96 64:ff9b::/96 64:ff9b:1::/48");

    private static final List<Range> SIX_TO_FOUR = ranges("2002::/16");

    /** The first bits of addresses that are so many bytes long. */
    private record Range(int length, int bits, BigInteger prefix) {
        boolean holds(byte[] address) {
            return address.length == length && first(bits, address).equals(prefix);
        }

        static BigInteger first(int bits, byte[] address) {
            return new BigInteger(1, address).shiftRight(address.length * Byte.SIZE - bits);
        }
    }

    /** Refuses only what no setting can allow. */
    static final Egress UNNARROWED = new Egress(Map.of());

    private final List<Range> denied;
    private final List<Range> allowed;

    /** A sink asks about the same address for every event. */
    private volatile @Nullable InetAddress lastAllowed;

    /** Throws {@link IllegalArgumentException} if a setting cannot be read. */
    public Egress(Map<String, String> environment) {
        this.denied = setting(environment, DENY);
        this.allowed = setting(environment, ALLOW);
    }

    /** Throws {@link InvalidWorkerException}, at the connector's options, if a setting cannot be read. */
    public static Egress of(Options options, Map<String, String> environment) {
        try {
            return new Egress(environment);
        } catch (IllegalArgumentException unreadable) {
            throw options.span().error(EventException.describe(unreadable), "mend the setting where the worker runs");
        }
    }

    /** The address as text, to connect to. Throws {@link EventException} if it is refused. */
    public String checked(InetAddress address, String whose) {
        if (!address.equals(lastAllowed)) {
            objection(address.getAddress()).ifPresent(objection -> {
                throw new EventException("Weir may not connect to the " + whose + ": its address " + objection);
            });
            lastAllowed = address;
        }
        return address.getHostAddress();
    }

    private static List<Range> setting(Map<String, String> environment, String name) {
        return items(environment.getOrDefault(name, ""))
                .flatMap(item -> Optional.ofNullable(NAMED.get(item.toLowerCase(Locale.ROOT)))
                        .or(() -> range(item).map(List::of))
                        .orElseThrow(() -> new IllegalArgumentException(name + " holds '" + item
                                + "', which is not an address, a range such as 10.0.0.0/8, loopback or private"))
                        .stream())
                .toList();
    }

    private static List<Range> ranges(String list) {
        return items(list).map(item -> range(item).orElseThrow()).toList();
    }

    private static Stream<String> items(String list) {
        return Stream.of(list.split("[,\\s]++", -1)).filter(item -> !item.isEmpty());
    }

    private static Optional<Range> range(String text) {
        String[] parts = text.split("/", 2);
        byte[] written = NetUtil.createByteArrayFromIpAddressString(parts[0]);
        if (written == null || (parts.length == 2 && !parts[1].matches("\\d{1,3}"))) {
            return Optional.empty();
        }
        byte[] address = unmapped(written);
        int bits = (parts.length == 2 ? Integer.parseInt(parts[1]) : written.length * Byte.SIZE)
                - (written.length - address.length) * Byte.SIZE;
        return bits < 0 || bits > address.length * Byte.SIZE
                ? Optional.empty()
                : Optional.of(new Range(address.length, bits, Range.first(bits, address)));
    }

    /** Why the address is refused, if it is, in words that can follow "the address". */
    public Optional<String> objection(byte[] address) {
        byte[] plain = unmapped(address);
        List<byte[]> forms = forms(plain);
        if (forms.stream().anyMatch(form -> within(NEVER, form))) {
            return Optional.of("is link-local or a cloud's metadata service");
        }
        if (forms.stream().anyMatch(form -> within(denied, form))) {
            return Optional.of("is in " + DENY);
        }
        return allowed.isEmpty() || within(allowed, plain) ? Optional.empty() : Optional.of("is not in " + ALLOW);
    }

    /**
     * Whether a proxy may be left to find a host that is unknown here. One that ends in a number may be an
     * address in a form that only the proxy reads, such as a single integer.
     */
    boolean leavesToProxy(String host) {
        return allowed.isEmpty() && !host.matches("(?i).*[:%].*|(.*\\.)?(\\d+|0x\\p{XDigit}*)\\.*");
    }

    /** The address, and any other that a connection to it would reach. */
    private static List<byte[]> forms(byte[] address) {
        BigInteger number = new BigInteger(1, address);
        if (number.signum() == 0) {
            return List.of(address, NetUtil.LOCALHOST4.getAddress(), NetUtil.LOCALHOST6.getAddress());
        }
        if (within(SIX_TO_FOUR, address)) {
            return List.of(address, Arrays.copyOfRange(address, 2, 6));
        }
        return within(ENDING_IN_IPV4, address) && !number.equals(BigInteger.ONE)
                ? List.of(address, Arrays.copyOfRange(address, 12, 16))
                : List.of(address);
    }

    private static byte[] unmapped(byte[] address) {
        return address.length == 16 && Arrays.equals(address, 0, 12, MAPPED, 0, 12)
                ? Arrays.copyOfRange(address, 12, 16)
                : address;
    }

    private static boolean within(List<Range> ranges, byte[] address) {
        return ranges.stream().anyMatch(range -> range.holds(address));
    }
}
