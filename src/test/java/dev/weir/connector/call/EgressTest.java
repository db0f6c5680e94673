package dev.weir.connector.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.util.NetUtil;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The policy alone. Nothing here opens a socket or looks a name up. */
class EgressTest {
    private static String verdict(Map<String, String> settings, String address) {
        return new Egress(settings)
                .objection(NetUtil.createByteArrayFromIpAddressString(address))
                .orElse("allowed");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "169.254.169.254",
                "169.254.0.0",
                "169.254.255.255",
                "fe80::1",
                "febf::1",
                "fd00:ec2::254",
                "100.100.100.200",
                "168.63.129.16",
                "::ffff:169.254.169.254",
                "::ffff:a9fe:a9fe",
                "::169.254.169.254",
                "0:0:0:0:ffff:0:a9fe:a9fe",
                "64:ff9b::a9fe:a9fe",
                "2002:a9fe:a9fe::1"
            })
    void linkLocalAndMetadataAddressesAreRefusedWhateverIsAllowed(String address) {
        assertThat(verdict(Map.of(), address)).isEqualTo("is link-local or a cloud's metadata service");
        assertThat(verdict(Map.of(Egress.ALLOW, "0.0.0.0/0 ::/0"), address))
                .isEqualTo("is link-local or a cloud's metadata service");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "127.0.0.1",
                "::1",
                "10.1.2.3",
                "169.253.255.255",
                "169.255.0.0",
                "fec0::1",
                "2001:db8::a9fe:a9fe",
                "::ffff:192.0.2.1"
            })
    void otherAddressesAreAllowed(String address) {
        assertThat(verdict(Map.of(), address)).isEqualTo("allowed");
    }

    @ParameterizedTest
    @CsvSource({
        "loopback, 127.9.9.9, true", "loopback, ::1, true", "loopback, 0.0.0.0, true", "loopback, ::, true",
                "loopback, ::ffff:127.0.0.1, true",
        "loopback, 10.0.0.1, false", "private, 172.31.0.1, true", "private, 172.32.0.1, false",
                "private, fd12::1, true", "private, 64:ff9b::a00:1, true",
        "192.0.2.0/25, 192.0.2.127, true", "192.0.2.0/25, 192.0.2.128, false", "::ffff:192.0.2.0/120, 192.0.2.9, true",
                "0.0.0.0/0, ::1, false"
    })
    void aSettingDeniesMore(String setting, String address, boolean denied) {
        assertThat(verdict(Map.of(Egress.DENY, setting), address))
                .isEqualTo(denied ? "is in WEIR_EGRESS_DENY" : "allowed");
    }

    @Test
    void aListOfWhatIsAllowedRefusesTheRestAndYieldsToADenial() {
        Map<String, String> settings = Map.of(Egress.ALLOW, "10.0.0.0/8, 2001:db8::/32", Egress.DENY, "10.0.0.5");
        assertThat(Stream.of("10.0.0.4", "2001:db8::1", "10.0.0.5", "192.0.2.1")
                        .map(address -> verdict(settings, address)))
                .containsExactly("allowed", "allowed", "is in WEIR_EGRESS_DENY", "is not in WEIR_EGRESS_ALLOW");
    }

    @ParameterizedTest
    @ValueSource(strings = {"example.com", "10.0.0.0/33", "10.0.0.0/", "10.0.0", "::/129"})
    void aSettingThatCannotBeReadIsAnError(String item) {
        assertThatThrownBy(() -> new Egress(Map.of(Egress.DENY, "loopback," + item)))
                .hasMessageStartingWith("WEIR_EGRESS_DENY holds '" + item + "'");
    }

    @Test
    void aProxyIsLeftOnlyNamesThatCannotBeAddresses() {
        assertThat(Stream.of(
                                "api.example",
                                "s3",
                                "2852039166",
                                "0xa9fea9fe",
                                "169.254.43518",
                                "0251.0376.0251.0376.",
                                "[fe80::1%25a]")
                        .filter(new Egress(Map.of())::leavesToProxy))
                .containsExactly("api.example", "s3");
        assertThat(new Egress(Map.of(Egress.ALLOW, "private")).leavesToProxy("api.example"))
                .isFalse();
    }
}
