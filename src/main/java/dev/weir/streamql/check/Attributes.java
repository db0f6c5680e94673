package dev.weir.streamql.check;

import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.diagnostic.Spelling;
import dev.weir.streamql.syntax.Name;
import dev.weir.streamql.syntax.Statement;
import java.util.ArrayList;
import java.util.List;

/** Checks the attribute list of a definition. */
final class Attributes {
    /** Below PostgreSQL's 1,600 columns, so that a table's view fits. */
    private static final int MOST_ATTRIBUTES = 1000;

    private Attributes() {}

    /** The attributes of anything but a source, which alone may map them. */
    static List<Attribute> unmapped(Checking checking, List<Statement.AttributeSyntax> written) {
        for (Statement.AttributeSyntax attribute : written) {
            if (attribute.mapping() != null) {
                throw attribute
                        .mapping()
                        .span()
                        .error("only a source maps its attributes", "write the name and the type");
            }
        }
        return check(checking, written);
    }

    static List<Attribute> check(Checking checking, List<Statement.AttributeSyntax> written) {
        List<Attribute> attributes = new ArrayList<>();
        for (Statement.AttributeSyntax attribute : written) {
            Name name = attribute.name();
            if (attribute.type() == null) {
                checking.warn(
                        name.span(),
                        "attribute '" + name + "' has no type, so it is an object",
                        "write " + name + " string = '…'");
            }
            add(attributes, name, attribute.type() == null ? Type.OBJECT : type(attribute.type()));
        }
        return List.copyOf(attributes);
    }

    static void add(List<Attribute> attributes, Name name, Type type) {
        if (Attribute.indexOf(attributes, name.text()) >= 0) {
            throw name.span().error("there are two attributes named '" + name + "'", "give one of them another name");
        }
        if (attributes.size() == MOST_ATTRIBUTES) {
            throw name.span()
                    .error("there are more than " + MOST_ATTRIBUTES + " attributes", "keep the rest in one object");
        }
        attributes.add(new Attribute(name.text(), type));
    }

    static Type type(Name name) {
        return Type.named(name.text())
                .orElseThrow(() -> name.span()
                        .error("there is no type '" + name + "'", Spelling.advice(name.text(), Type.names())));
    }

    /** The position of an attribute of the owner, such as "table Totals". */
    static int position(String owner, List<Attribute> attributes, Name name) {
        int position = Attribute.indexOf(attributes, name.text());
        if (position < 0) {
            throw name.span()
                    .error(
                            owner + " has no attribute '" + name + "'",
                            Spelling.advice(name.text(), Attribute.names(attributes)));
        }
        return position;
    }
}
