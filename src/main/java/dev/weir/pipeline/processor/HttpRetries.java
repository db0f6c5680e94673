package dev.weir.pipeline.processor;

import dev.weir.connector.sink.DeliveryException;
import dev.weir.pipeline.definition.Fields;
import dev.weir.pipeline.definition.Written;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/** Which responses the http processor takes, and when it tries again. */
final class HttpRetries {
    static final List<String> FIELDS =
            List.of("retries", "retry_period", "max_retry_backoff", "backoff_on", "drop_on", "successful_on");

    private static final int MOST_RETRIES = 100;

    /** The headers have their names in lower case. */
    record Response(int status, Map<String, String> headers, byte[] body) {}

    private final int retries;
    private final Duration period;
    private final Duration longest;
    private final List<Integer> backOffOn;
    private final List<Integer> giveUpOn;
    private final List<Integer> successfulOn;

    HttpRetries(Fields request) {
        this.retries = request.or("retries", 3).whole(0, MOST_RETRIES);
        this.period = request.or("retry_period", "1s").duration();
        this.longest = request.or("max_retry_backoff", "300s").duration();
        this.backOffOn = request.find("backoff_on").map(HttpRetries::statuses).orElse(List.of(429));
        this.giveUpOn = statuses(request.orEmpty("drop_on"));
        this.successfulOn = statuses(request.orEmpty("successful_on"));
    }

    private static List<Integer> statuses(Written array) {
        return array.items().stream().map(status -> status.whole(100, 599)).toList();
    }

    boolean isSuccess(Response response) {
        return response.status() / 100 == 2 || successfulOn.contains(response.status());
    }

    /** The outcome of the last attempt. */
    Uni<Response> send(Supplier<Uni<Response>> request, Resources resources) {
        return attempt(0, request, resources);
    }

    private Uni<Response> attempt(int failed, Supplier<Uni<Response>> request, Resources resources) {
        if (failed == retries) {
            return request.get();
        }
        Function<Duration, Uni<Response>> retry =
                rest -> resources.pause(rest).chain(() -> attempt(failed + 1, request, resources));
        return request.get().onItemOrFailure().transformToUni((response, failure) -> {
            if (failure != null) {
                return failure instanceof DeliveryException
                        ? retry.apply(period)
                        : Uni.createFrom().failure(failure);
            }
            return isSuccess(response) || giveUpOn.contains(response.status())
                    ? Uni.createFrom().item(response)
                    : retry.apply(rest(response, failed));
        });
    }

    private Duration rest(Response response, int failed) {
        Duration own = backOffOn.contains(response.status()) ? Resources.backOff(period, failed, longest) : period;
        String seconds = response.headers().getOrDefault("retry-after", "").strip();
        Duration asked = Duration.ofSeconds(seconds.matches("\\d{1,9}") ? Long.parseLong(seconds) : 0);
        return Collections.max(List.of(own, Collections.min(List.of(asked, longest))));
    }
}
