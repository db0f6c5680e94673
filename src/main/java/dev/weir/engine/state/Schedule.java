package dev.weir.engine.state;

import com.cronutils.model.CronType;
import com.cronutils.model.definition.CronDefinitionBuilder;
import com.cronutils.model.time.ExecutionTime;
import com.cronutils.parser.CronParser;
import java.time.Instant;
import java.time.ZoneOffset;

/** When something that repeats is due. */
public interface Schedule {
    /** The first time after {@code time}, or {@link Clock#NEVER}. A fixed interval keeps in step with {@code previous}. */
    long after(long previous, long time);

    static Schedule every(long interval) {
        return (previous, time) -> time - Math.floorMod(time - previous, interval) + interval;
    }

    /** A Quartz cron expression, in UTC. Throws {@link IllegalArgumentException} if it is malformed. */
    static Schedule cron(String expression) {
        ExecutionTime times;
        try {
            times = ExecutionTime.forCron(new CronParser(CronDefinitionBuilder.instanceDefinitionFor(CronType.QUARTZ))
                    .parse(expression)
                    .validate());
        } catch (RuntimeException malformed) {
            throw new IllegalArgumentException(
                    "this is not a cron expression such as '0 15 10 ? * MON-FRI' (" + malformed.getMessage() + ")",
                    malformed);
        }
        return (previous, time) -> times.nextExecution(
                        Instant.ofEpochSecond(Math.floorDiv(time, 1000)).atZone(ZoneOffset.UTC))
                .map(next -> next.toInstant().toEpochMilli())
                .orElse(Clock.NEVER);
    }
}
