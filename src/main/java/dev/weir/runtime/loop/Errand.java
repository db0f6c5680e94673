package dev.weir.runtime.loop;

import io.smallrye.mutiny.Uni;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** Work that runs on request, once at a time. All the requests that come during one run share the next. */
public final class Errand {
    private final Supplier<Uni<?>> work;
    private final AtomicInteger requests = new AtomicInteger();

    /** The work answers for its own failures: it is not tried again. */
    public Errand(Supplier<Uni<?>> work) {
        this.work = work;
    }

    /** Makes sure that a run starts after this call. */
    public void request() {
        if (requests.getAndIncrement() == 0) {
            run();
        }
    }

    private void run() {
        int served = requests.get();
        Uni.createFrom()
                .deferred(work::get)
                .onFailure()
                .recoverWithNull()
                .subscribe()
                .with(unused -> {
                    if (requests.addAndGet(-served) > 0) {
                        run();
                    }
                });
    }
}
