package dev.weir.store;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;

/** The format of Weir's tables, which is the number of the last migration. All of this blocks. */
public final class Schema {
    public static final int FORMAT = 3;

    /** The SQL expression for the database's format. */
    public static final String STORED_FORMAT =
            "(SELECT coalesce(max(version::int), 0) FROM weir.flyway_schema_history WHERE success)";

    /** The first key of Weir's advisory locks: "weir" in ASCII. */
    public static final int LOCK_SPACE = 0x77656972;

    private Schema() {}

    /** Whether the database needs migrating. Throws {@link StoreException} if a newer Weir has been there. */
    static boolean isBehind(Statement statement) throws SQLException {
        int stored = number(statement, "count(to_regclass('weir.flyway_schema_history'))") == 0
                ? 0
                : number(statement, STORED_FORMAT);
        if (stored > FORMAT) {
            throw new StoreException(tooNew(stored));
        }
        return stored < FORMAT;
    }

    private static int number(Statement statement, String expression) throws SQLException {
        try (ResultSet found = statement.executeQuery("SELECT " + expression)) {
            found.next();
            return found.getInt(1);
        }
    }

    public static String tooNew(int stored) {
        return "the database has format " + stored + ", from a newer Weir, and this one reads up to format " + FORMAT
                + "; run the newer Weir, or restore a back-up from before the upgrade";
    }

    /** Instances that start at once take turns. Flyway's own lock does not cover the making of its schema. */
    public static void migrate(DatabaseUrl database, Flyway flyway) {
        try (Connection connection = database.connect();
                Statement statement = connection.createStatement()) {
            statement.execute("SELECT pg_advisory_lock(" + LOCK_SPACE + ", -1)");
            if (isBehind(statement)) {
                flyway.migrate();
            }
        } catch (SQLException | FlywayException failure) {
            throw new StoreException(
                    "cannot bring the database " + database + " to format " + FORMAT + ": " + failure.getMessage());
        }
    }
}
