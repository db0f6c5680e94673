// Has Macrometa's own client create a stream, produce and consume, directly and through a worker.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import dns from "node:dns";
import { once } from "node:events";
import { createRequire } from "node:module";
import { connect } from "node:net";
import { pipeline } from "node:stream";
import tls from "node:tls";
import { KEY, until, withService } from "./service.js";

/** @type {typeof import("jsc8").default} */
const jsC8 = createRequire(import.meta.url)("jsc8");

// The client speaks only TLS, and puts "api-" before any host that it is given.
const HOST = "weir.test";
const API_HOST = `api-${HOST}`;
const PEM = execFileSync(
  "openssl",
  ["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-keyout", "-", "-subj", `/CN=${API_HOST}`, "-addext", `subjectAltName=DNS:${API_HOST}`],
  { stdio: ["ignore", "pipe", "ignore"] },
);

/** From now on this process trusts only that certificate, and finds only that host, on loopback. */
function confine() {
  const { lookup } = dns;
  const { createSecureContext } = tls;
  tls.createSecureContext = (options) => createSecureContext({ ...options, ca: PEM });
  Object.assign(dns, {
    lookup: (/** @type {string} */ host, /** @type {dns.LookupOptions} */ options, /** @type {(error: Error | null) => void} */ done) =>
      [API_HOST, "127.0.0.1"].includes(host) ? lookup("127.0.0.1", options, done) : done(new Error(`no look-up of ${host}`)),
  });
}

/**
 * @param {string} base
 * @returns {Promise<number>} the port at which the service can be reached by TLS
 */
async function secure(base) {
  const server = tls.createServer({ key: PEM, cert: PEM }, (client) => {
    // Either end may break its connection off, which ends the other.
    pipeline(client, connect(Number(new URL(base).port), "127.0.0.1"), client, () => client.destroy());
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return /** @type {import("node:net").AddressInfo} */ (server.address()).port;
}

/**
 * @param {any} socket a WebSocket of the client's
 * @returns {Promise<any[]>} once it is open, the frames that it has got, as they come
 */
async function frames(socket) {
  /** @type {any[]} */
  const received = [];
  socket.on("message", (/** @type {string} */ frame) => received.push(JSON.parse(frame)));
  await once(socket, "open");
  return received;
}

/** @param {{payload: string}} frame */
const text = ({ payload }) => Buffer.from(payload, "base64").toString();

/** @param {any} socket */
async function close(socket) {
  socket.close();
  await once(socket, "close");
}

confine();
await withService(".ci/streams.sql", {}, async ({ base }) => {
  const host = `${HOST}:${await secure(base)}`;
  const client = jsC8({ url: `https://${host}`, apiKey: KEY, fabricName: "_system" });

  assert.equal(await client.hasStream("greetings", false), false);
  assert.equal((await client.createStream("greetings", false)).result["stream-id"], "c8globals.greetings");
  assert.equal(await client.hasStream("greetings", false), true);
  const stream = client.stream("greetings", false);

  // With no host, the client asks the service for one.
  const consumer = await client.createStreamReader("greetings", "inbox", false, false, "");
  const received = await frames(consumer);
  const producer = await client.createStreamProducer("greetings", false, false, "", { batchingEnabled: true });
  const handshake = once(producer, "upgrade");
  const receipts = await frames(producer);
  assert.equal((await handshake)[0].headers.warning, `299 weir "'batchingEnabled' has no effect"`);
  for (const word of ["hello", "grüß dich"]) {
    producer.send(JSON.stringify({ payload: Buffer.from(word).toString("base64"), key: "k", properties: { word }, context: word }));
  }
  await until(() => receipts.length === 2);
  await stream.publishMessage({ by: "request" });
  await until(() => received.length === 3);
  assert.deepEqual(receipts.map(({ result, context }) => [result, context]), [["ok", "hello"], ["ok", "grüß dich"]]);
  assert.deepEqual(received.map(text), ["hello", "grüß dich", '{"by":"request"}']);
  assert.deepEqual([received[0].messageId, received[0].key, received[0].properties], [receipts[0].messageId, "k", { word: "hello" }]);

  consumer.send(JSON.stringify({ messageId: received[0].messageId }));
  await close(consumer);
  const successor = stream.consumer("inbox", host, { otp: await stream.getOtp() });
  const rest = await frames(successor);
  await until(() => rest.length === 2);
  assert.deepEqual(rest.map((frame) => [text(frame), frame.redeliveryCount]), [["grüß dich", 1], ['{"by":"request"}', 1]]);
  assert.equal(JSON.parse((await stream.backlog()).result).messageBacklog, 2);
  assert.deepEqual(JSON.parse((await stream.getSubscriptionList()).result), ["inbox"]);
  await stream.expireMessages(0);
  assert.equal(JSON.parse((await stream.getStreamStatistics()).result).subscriptions.inbox.msgBacklog, 0);

  const results = await client.createStreamReader("Doubled", "results", true, false, "");
  const doubled = await frames(results);
  await client.stream("Numbers", true).publishMessage({ n: 21 });
  await until(() => doubled.length === 1);
  assert.deepEqual(JSON.parse(text(doubled[0])), { event: { n: 42 } });

  await Promise.all([producer, successor, results].map(close));
  await client.deleteStream("c8globals.greetings", true);
  assert.equal(await client.hasStream("greetings", false), false);
  client.close();
  console.log(`jsC8 produced and consumed ${received.length + doubled.length} messages, and got ${rest.length} again after a new connection`);
});
