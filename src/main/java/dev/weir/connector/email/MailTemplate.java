package dev.weir.connector.email;

import static java.util.stream.Collectors.joining;

import dev.weir.connector.http.Combinations;
import dev.weir.connector.sink.Sink;
import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import dev.weir.format.HttpText;
import dev.weir.format.MessageWriter;
import dev.weir.format.Template;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import io.vertx.core.buffer.Buffer;
import io.vertx.ext.mail.MailAttachment;
import io.vertx.ext.mail.MailMessage;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes the email for each event. */
final class MailTemplate {
    private static final String HTML = "text/html";

    private static final OptionDeclaration ADDRESS = OptionDeclaration.text(
                    "address", "The sender, `a@example.com` or `Name <a@example.com>`.")
            .required();
    private static final OptionDeclaration TO = OptionDeclaration.text(
            "to", "The recipients, with commas between them. They may hold `{{attribute}}` placeholders.");
    private static final OptionDeclaration CC = OptionDeclaration.text("cc", "Recipients of a copy, as for `to`.");
    private static final OptionDeclaration BCC =
            OptionDeclaration.text("bcc", "Recipients whom the others do not see, as for `to`.");
    private static final OptionDeclaration SUBJECT = OptionDeclaration.text(
                    "subject", "The subject, which may hold placeholders.")
            .required();
    private static final OptionDeclaration CONTENT_TYPE = OptionDeclaration.choice(
            "content.type", "The type of the body. For HTML, values are escaped.", "text/plain", HTML);
    private static final OptionDeclaration BOUNCES =
            OptionDeclaration.text("mail.smtp.from", "The address that gets bounces. The default is the sender.");
    static final List<OptionDeclaration> OPTIONS = OptionDeclaration.all(
            List.of(ADDRESS, TO, CC, BCC, SUBJECT, CONTENT_TYPE, BOUNCES),
            OptionDeclaration.refused(
                    "a worker cannot send the server's files; put the content in map.payload", "attachments"));

    private static final int LONGEST_SUBJECT = 2000;

    private final MessageWriter writer;
    private final boolean isHtml;
    private final Mailbox sender;
    private final Mailbox bounces;
    private final Recipients to;
    private final Recipients cc;
    private final Recipients bcc;
    private final Template subject;

    MailTemplate(Sink.Setting setting) {
        Options options = setting.options();
        List<Attribute> attributes = setting.stream().attributes();
        this.writer = setting.writer();
        this.isHtml = options.text(CONTENT_TYPE).equals(HTML);
        this.sender = mailbox(options.get(ADDRESS));
        this.bounces = options.find(BOUNCES).map(MailTemplate::mailbox).orElse(sender);
        this.to = new Recipients(options, TO, attributes);
        this.cc = new Recipients(options, CC, attributes);
        this.bcc = new Recipients(options, BCC, attributes);
        this.subject = new Template(options.get(SUBJECT), attributes, before -> Values::text);
        if (to.isEmpty() && cc.isEmpty() && bcc.isEmpty()) {
            throw options.span().error("this email sink has no recipient", "add to='a@example.com'");
        }
        Combinations.warnIf(
                writer.isBinary(),
                options,
                CONTENT_TYPE,
                "a binary message is sent as an attachment",
                setting.warnings());
    }

    private static Mailbox mailbox(Option option) {
        return Mailbox.parse(option.value())
                .orElseThrow(() -> option.span()
                        .error(
                                "'" + option + "' is not an email address",
                                "write a@example.com or Name <a@example.com>"));
    }

    /** Throws {@link EventException} if the event cannot be sent. */
    MailMessage render(Sink.Delivery delivery) {
        @Nullable Object[] values = delivery.values();
        String title = subject.render(values);
        if (title.length() > LONGEST_SUBJECT) {
            throw new EventException("the subject is longer than " + LONGEST_SUBJECT + " characters");
        }
        MailMessage mail = new MailMessage()
                .setBounceAddress(bounces.address())
                .addHeader("From", sender.header())
                .addHeader("Subject", HeaderText.unstructured(title))
                .addHeader("Message-ID", "<" + delivery.key() + "@" + sender.domain() + ">")
                .addHeader("Auto-Submitted", "auto-generated");
        address(mail, values);
        if (writer.isBinary()) {
            return mail.setAttachment(MailAttachment.create()
                    .setName("event")
                    .setContentType(writer.contentType())
                    .setData(Buffer.buffer(writer.bytes(values))));
        }
        String body = writer.write(isHtml && !writer.escapesMarkup() ? escaped(values) : values)
                .replace("\r\n", "\n");
        return isHtml ? mail.setHtml(body) : mail.setText(body);
    }

    /** The client gets the envelope as blind copies, so that it writes no header of its own for them. */
    private void address(MailMessage mail, @Nullable Object[] values) {
        List<Mailbox> all = new ArrayList<>();
        for (Map.Entry<String, Recipients> header : List.of(Map.entry("To", to), Map.entry("Cc", cc))) {
            List<Mailbox> shown = header.getValue().render(values);
            if (!shown.isEmpty()) {
                mail.addHeader(
                        header.getKey(), shown.stream().map(Mailbox::header).collect(joining("," + HeaderText.FOLD)));
            }
            all.addAll(shown);
        }
        all.addAll(bcc.render(values));
        if (all.isEmpty()) {
            throw new EventException("this event has no recipient");
        }
        mail.setBcc(all.stream().map(Mailbox::address).distinct().toList());
    }

    private static @Nullable Object[] escaped(@Nullable Object[] values) {
        return Stream.of(values)
                .map(value -> value instanceof String || value instanceof Map || value instanceof Collection
                        ? HttpText.html(value)
                        : value)
                .toArray();
    }
}
