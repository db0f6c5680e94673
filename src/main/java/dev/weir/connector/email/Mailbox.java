package dev.weir.connector.email;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An address, and the name that may go with it. */
record Mailbox(String name, String address) {
    private static final int LONGEST = 254;
    private static final String ATOM = "[\\w!#$%&'*+/=?^`{|}~-]++";
    private static final Pattern ADDRESS =
            Pattern.compile(ATOM + "(?:\\." + ATOM + ")*+@[A-Za-z0-9-]++(?:\\.[A-Za-z0-9-]++)*+");
    private static final Pattern NAMED = Pattern.compile("([^<>]*+)<([^<>]*+)>");

    /** Reads {@code a@b} or {@code Name <a@b>}. */
    static Optional<Mailbox> parse(String written) {
        String text = written.strip();
        Matcher named = NAMED.matcher(text);
        return Optional.of(
                        named.matches()
                                ? new Mailbox(named.group(1).strip().replaceFirst("^\"(.*)\"$", "$1"), named.group(2))
                                : new Mailbox("", text))
                .filter(mailbox -> mailbox.name.length() <= LONGEST
                        && mailbox.address.length() <= LONGEST
                        && ADDRESS.matcher(mailbox.address).matches());
    }

    String domain() {
        return address.substring(address.indexOf('@') + 1);
    }

    /** As it stands in a header. */
    String header() {
        return name.isEmpty() ? address : HeaderText.phrase(name) + " <" + address + ">";
    }
}
