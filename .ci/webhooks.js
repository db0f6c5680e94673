// Has the providers' own libraries make requests for Weir, and judge the requests that Weir makes.
import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { sign } from "@octokit/webhooks-methods";
import { CloudEvent, HTTP } from "cloudevents";
import { Webhook } from "standardwebhooks";
import Stripe from "stripe";
import { ask, until, withService } from "./service.js";

const [OLD, SECRET, STRANGER] = [1, 2, 3].map(() => `whsec_${randomBytes(24).toString("base64")}`);

/** @type {Record<string, (secret: string, body: string, id: string, at: Date) => Promise<Record<string, string>>>} */
const SIGNERS = {
  GitHub: async (secret, body, id) => ({ "X-Hub-Signature-256": await sign(secret, body), "X-GitHub-Delivery": id }),
  Stripe: async (secret, payload, id, at) => ({
    "Stripe-Signature": await Stripe.webhooks.generateTestHeaderStringAsync({ secret, payload, timestamp: seconds(at) }),
  }),
  Standard: async (secret, body, id, at) => ({
    "webhook-id": id,
    "webhook-timestamp": String(seconds(at)),
    "webhook-signature": new Webhook(secret).sign(id, at, body),
  }),
};

/** @param {Date} at */
function seconds(at) {
  return Math.floor(at.getTime() / 1000);
}

await withService(".ci/webhooks.sql", { WEIR_VAR_secrets: `${OLD},${SECRET}` }, async ({ base, deliveries }) => {
  /**
   * @param {string} stream
   * @param {Record<string, string>} headers
   * @param {string} body
   */
  const post = async (stream, headers, body) =>
    (await fetch(`${base}/webhooks/${stream}?wait=true`, { method: "POST", headers, body })).status;
  /** @type {string[]} */
  const notes = [];

  for (const [stream, signer] of Object.entries(SIGNERS)) {
    for (const [id, secret] of Object.entries({ old: OLD, new: SECRET })) {
      const note = `${stream} ${id} ✓`;
      const body = JSON.stringify({ id, note }, null, 2);
      const headers = await signer(secret, body, id, new Date());
      assert.equal(await post(stream, headers, `${body} `), 401);
      assert.equal(await post(stream, await signer(STRANGER, body, id, new Date()), body), 401);
      if (stream !== "GitHub") {
        assert.equal(await post(stream, await signer(secret, body, id, new Date(Date.now() - 600_000)), body), 401);
      }
      assert.equal(await post(stream, headers, body), 200);
      assert.equal(await post(stream, headers, body), 200);
      notes.push(note);
    }
  }

  const events = ["binary", "structured", "batch"].map((id) => new CloudEvent({ id, source: "/ci", type: "note", data: { note: id } }));
  for (const { headers, body } of [HTTP.binary(events[0]), HTTP.structured(events[1])]) {
    assert.equal(await post("Cloud", /** @type {Record<string, string>} */ (headers), String(body)), 200);
  }
  assert.equal(await post("Cloud", { "Content-Type": "application/cloudevents-batch+json" }, JSON.stringify(events)), 200);
  notes.push(...events.map(({ id }) => id));
  assert.deepEqual((await ask(base, "webhooks", "SELECT note FROM Notes")).flat(), notes);

  const sent = notes.filter((note) => note.startsWith("Standard")).map((note) => ({ event: { note } }));
  /** @param {string} path */
  const at = (path) => deliveries.filter((delivery) => delivery.path === path);
  await until(() => at("/signed").length === sent.length);
  for (const secret of [OLD, SECRET]) {
    assert.deepEqual(at("/signed").map(({ body, headers }) => new Webhook(secret).verify(body, headers)), sent);
  }
  for (const mode of ["/binary", "/structured", "/batch"]) {
    const received = () => at(mode).flatMap((delivery) => HTTP.toEvent(delivery));
    await until(() => received().length === sent.length);
    assert.deepEqual(received().map((event) => new CloudEvent(event, true)).map(({ type, data }) => [type, data]), sent.map((data) => ["note", data]));
  }
  console.log(`${notes.length} signed requests and CloudEvents were taken once each, and ${deliveries.length} deliveries verified`);
});
