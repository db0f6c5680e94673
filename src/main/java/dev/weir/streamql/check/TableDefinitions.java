package dev.weir.streamql.check;

import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.plan.ErrorAction;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import dev.weir.streamql.plan.TablePlan;
import dev.weir.streamql.plan.TablePlan.Index;
import dev.weir.streamql.plan.TablePlan.IndexKind;
import dev.weir.streamql.syntax.AnnotationSyntax;
import dev.weir.streamql.syntax.Name;
import dev.weir.streamql.syntax.Statement.IndexSyntax;
import dev.weir.streamql.syntax.Statement.TableSyntax;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Checks the definition of a table or a store, and of its indexes. */
final class TableDefinitions {
    private static final Pattern COLLECTION_NAME = Pattern.compile("[A-Za-z][\\w-]{0,62}");
    private static final OptionDeclaration COLLECTION =
            OptionDeclaration.text("collection", "The collection that holds the rows.");
    private static final List<OptionDeclaration> STORE_OPTIONS = OptionDeclaration.all(
            List.of(
                    COLLECTION,
                    OptionDeclaration.choice("type", "", "database", "c8db"),
                    OptionDeclaration.choice("collection.type", "", "doc"),
                    OptionDeclaration.choice("map.type", "", "json")),
            OptionDeclaration.withoutEffect("Weir is one region", "replication.type"),
            OptionDeclaration.withoutEffect("writes are batched by themselves", "batch.size", "batch.flush.time.ms"),
            OptionDeclaration.refused(
                    "a table is a document collection",
                    "from",
                    "to",
                    "kv.expiration",
                    "partition.key",
                    "partition.key.type",
                    "sorting.key",
                    "sorting.key.type"));
    private static final OptionDeclaration UNIQUE = OptionDeclaration.flag("unique", false, "");
    private static final List<OptionDeclaration> INDEX_OPTIONS = OptionDeclaration.all(
            List.of(UNIQUE, OptionDeclaration.choice("type", "", "persistent", "hash", "skiplist")),
            OptionDeclaration.withoutEffect(
                    "an index holds whole values, and nulls never conflict", "sparse", "deduplicate"));

    private TableDefinitions() {}

    static void define(Checking checking, TableSyntax table) {
        Name name = table.name();
        checking.symbols.requireFree(name);
        checking.warnOfScope(table.scope());
        checking.expectOnly(table.annotations(), "store", "PrimaryKey", "Index", "OnError");
        List<Attribute> attributes = Attributes.unmapped(checking, table.attributes());

        List<AnnotationSyntax> written = new ArrayList<>(table.properties());
        for (AnnotationSyntax annotation : table.annotations()) {
            if (annotation.name().is("store")) {
                written.add(annotation);
            } else if (Stream.of("PrimaryKey", "Index", "OnError").anyMatch(annotation.name()::is)) {
                written.add(new AnnotationSyntax(name, List.of(), List.of(annotation)));
            }
        }
        WrittenOptions options = new WrittenOptions(checking, name.span(), written);
        List<Index> indexes = indexes(table, attributes, options);
        ErrorAction onError = options.takeErrorAction();
        if (onError == ErrorAction.WAIT) {
            checking.warn(
                    name.span(),
                    "the error action 'wait' has no effect on a table",
                    "a worker always waits for its database");
        }
        Option collection = options.takeRest("a table", STORE_OPTIONS)
                .find(COLLECTION)
                .orElse(new Option(name.text(), name.text(), name.span()));
        checkCollection(checking, collection);
        checking.symbols.add(
                new TablePlan(name.text(), collection.value(), attributes, indexes, onError, TablePlan.Kind.DEFINED));
    }

    private static void checkCollection(Checking checking, Option collection) {
        if (!COLLECTION_NAME.matcher(collection.written()).matches()) {
            throw collection
                    .span()
                    .error(
                            "'" + collection + "' cannot be the name of a collection",
                            "use a letter, then up to 62 letters, digits, '_' or '-'");
        }
        for (TablePlan other : checking.symbols.tables()) {
            if (other.collection().equals(collection.value())) {
                throw collection
                        .span()
                        .error("collection '" + collection + "' already holds table " + other.name(), "use that table");
            }
        }
    }

    private static List<Index> indexes(TableSyntax table, List<Attribute> attributes, WrittenOptions options) {
        List<Index> indexes = new ArrayList<>();
        int key = Attribute.indexOf(attributes, TablePlan.KEY);
        if (key >= 0) {
            if (attributes.get(key).type() != Type.STRING) {
                throw table.attributes()
                        .get(key)
                        .name()
                        .span()
                        .error("_key is a document's key, so it must be a string");
            }
            indexes.add(new Index(List.of(key), IndexKind.PRIMARY));
        }
        List<Integer> primary = columns(table.name(), attributes, listed(options, "primarykey"));
        if (!primary.isEmpty()) {
            indexes.add(new Index(primary, IndexKind.PRIMARY));
        }
        for (int column : columns(table.name(), attributes, listed(options, "index"))) {
            indexes.add(new Index(List.of(column), IndexKind.PLAIN));
        }
        return indexes.stream().distinct().toList();
    }

    private static List<Name> listed(WrittenOptions options, String key) {
        return options.takeAll(key::equals).stream()
                .map(WrittenOptions.Entry::element)
                .flatMap(element ->
                        Stream.of(element.value().split(",", -1)).map(name -> new Name(name.strip(), element.span())))
                .toList();
    }

    static void index(Checking checking, IndexSyntax index) {
        if (checking.symbols.isBroken(index.table().text())) {
            return;
        }
        checking.expectOnly(index.annotations());
        TablePlan table = checking.symbols.table(index.table());
        Options options = new WrittenOptions(checking, index.name().span(), index.properties())
                .takeRest("an index", INDEX_OPTIONS);
        Index added = new Index(
                columns(index.table(), table.attributes(), index.attributes()),
                index.unique() || options.flag(UNIQUE) ? IndexKind.UNIQUE : IndexKind.PLAIN);
        List<Index> indexes = Stream.concat(table.indexes().stream(), Stream.of(added))
                .distinct()
                .toList();
        checking.symbols.add(new TablePlan(
                table.name(), table.collection(), table.attributes(), indexes, table.onError(), table.kind()));
    }

    private static List<Integer> columns(Name table, List<Attribute> attributes, List<Name> names) {
        return names.stream()
                .map(name -> Attributes.position("table " + table, attributes, name))
                .distinct()
                .toList();
    }
}
