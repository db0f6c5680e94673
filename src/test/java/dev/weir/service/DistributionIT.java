package dev.weir.service;

import static dev.weir.service.Shared.WEIR;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class DistributionIT {
    @Test
    void destinationsTakeTurnsAndOneThatIsDownHoldsUpNoOther() throws IOException {
        try (Receiver first = new Receiver();
                Receiver second = new Receiver()) {
            first.answer = body -> 503;
            WEIR.deploy(
                    "turns",
                    "@sink(type='http', @map(type='json', @payload('{{n}}')), @distribution(strategy='roundRobin', @destination(publisher.url='"
                            + first.url() + "'), @destination(publisher.url='" + second.url()
                            + "'))) define stream S (n int)");
            WEIR.feed("turns", "S", "[{\"n\":1},{\"n\":2},{\"n\":3},{\"n\":4}]");
            await().until(() -> second.accepted().equals(List.of("2", "4")));
            first.answer = body -> 200;
            await().until(() -> first.accepted().equals(List.of("1", "3")));
        }
    }

    @Test
    void aKeyKeepsItsDestination() throws IOException {
        try (Receiver first = new Receiver();
                Receiver second = new Receiver()) {
            WEIR.deploy(
                    "keys",
                    "CREATE SINK S WITH (type='http', map.payload='{{k}}', distribution.strategy='partitioned', partitionKey='k', destination.publisher.url='"
                            + first.url() + "', destination.publisher.url='" + second.url() + "') (k string)");
            WEIR.feed("keys", "S", "[{\"k\":\"a\"},{\"k\":\"a\"},{\"k\":\"b\"},{\"k\":\"c\"},{\"k\":\"b\"}]");
            await().until(() -> first.accepted().equals(List.of("b", "b"))
                    && second.accepted().equals(List.of("a", "a", "c")));
        }
    }
}
