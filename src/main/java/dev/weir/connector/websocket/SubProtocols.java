package dev.weir.connector.websocket;

import dev.weir.connector.socket.SocketOptions;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Options;
import java.util.List;

/** The option that names what is spoken over a WebSocket. */
final class SubProtocols {
    static final OptionDeclaration OPTION =
            OptionDeclaration.text("sub.protocol", "The sub-protocols to agree on, with commas between them.");

    private SubProtocols() {}

    static List<String> of(Options options) {
        List<String> names = SocketOptions.items(options, OPTION);
        if (!names.stream().allMatch(name -> name.matches("[\\w!#$%&'+.^`|~-]+"))) {
            throw SocketOptions.refusal(options, OPTION, "write names such as chat.v2, with commas between them");
        }
        return names;
    }
}
