package dev.weir.function.script;

import static java.util.Objects.requireNonNullElse;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Stops a call that runs too long or takes too much memory. One thread samples the calls in progress, so a
 * quick call costs next to nothing. A call is charged its thread's processor time, and so not for a busy
 * machine or a pause of the collector.
 */
final class Watchdog {
    private static final long TICK_MILLIS = 20;
    private static final long MOST_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** GraalJS loads each of its parts at first use. A tick in which classes were loaded is free, up to this much. */
    private static final long MOST_LOADING_NANOS = TimeUnit.SECONDS.toNanos(5);

    /** GraalJS cannot cap what a script keeps, so this caps all that one call allocates, garbage included. */
    private static final long MOST_BYTES = Runtime.getRuntime().maxMemory() / 2;

    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
    private static final Set<Watch> RUNNING = ConcurrentHashMap.newKeySet();

    static {
        start("weir-script-watchdog", Watchdog::patrol);
    }

    private Watchdog() {}

    /** Watches the present thread until the watch ends. The action runs on another thread, at most once. */
    static Watch watch(Runnable stop) {
        Watch watch = new Watch(stop);
        RUNNING.add(watch);
        return watch;
    }

    private static void patrol() {
        while (true) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(TICK_MILLIS));
            RUNNING.forEach(Watch::inspect);
        }
    }

    private static void start(String name, Runnable work) {
        Thread thread = new Thread(work, name);
        thread.setDaemon(true);
        thread.start();
    }

    private record Sample(long nanos, long bytes, long classes) {
        static Sample of(long thread) {
            long used = THREADS.isThreadCpuTimeSupported() ? THREADS.getThreadCpuTime(thread) : -1;
            return new Sample(
                    used < 0 ? System.nanoTime() : used,
                    THREADS instanceof com.sun.management.ThreadMXBean counting
                                    && counting.isThreadAllocatedMemorySupported()
                            ? counting.getThreadAllocatedBytes(thread)
                            : 0,
                    ManagementFactory.getClassLoadingMXBean().getTotalLoadedClassCount());
        }
    }

    static final class Watch {
        private final long thread = Thread.currentThread().getId();
        private final Runnable stop;
        private @Nullable Sample last;
        private long nanos;
        private long loadingNanos;
        private long bytes;
        private boolean ended;
        private @Nullable String breach;

        private Watch(Runnable stop) {
            this.stop = stop;
        }

        synchronized void end() {
            ended = true;
            RUNNING.remove(this);
        }

        /** The limit that the call passed, if it was stopped. Once the watch has ended, this does not change. */
        synchronized @Nullable String breach() {
            return breach;
        }

        private synchronized void inspect() {
            if (ended) {
                return;
            }
            Sample now = Sample.of(thread);
            Sample before = requireNonNullElse(last, now);
            last = now;
            bytes += now.bytes() - before.bytes();
            if (now.classes() != before.classes() && loadingNanos < MOST_LOADING_NANOS) {
                loadingNanos += now.nanos() - before.nanos();
            } else {
                nanos += now.nanos() - before.nanos();
            }
            if (nanos > MOST_NANOS || bytes > MOST_BYTES) {
                breach = nanos > MOST_NANOS
                        ? "the script ran for more than 1 second"
                        : "the script allocated more than " + (MOST_BYTES >> 20) + " MB";
                end();
                // Stopping waits for the script, and other calls must be watched meanwhile.
                start("weir-script-stopper", stop);
            }
        }
    }
}
