package dev.weir.connector.tcp;

import dev.weir.streamql.declaration.OptionDeclaration;
import java.util.List;

/** The options that the TCP source and sink share. */
final class TcpOptions {
    static final int DEFAULT_PORT = 9892;
    static final OptionDeclaration NO_DELAY = OptionDeclaration.flag(
            "tcp.no.delay", true, "Whether small writes go out at once, without Nagle's algorithm.");
    static final OptionDeclaration KEEP_ALIVE =
            OptionDeclaration.flag("keep.alive", true, "Whether the system probes a silent connection.");
    static final List<OptionDeclaration> OPTIONS = OptionDeclaration.all(
            List.of(Framing.OPTION, NO_DELAY, KEEP_ALIVE),
            OptionDeclaration.withoutEffect("connections share Weir's event loops", "worker.threads"));

    private TcpOptions() {}
}
