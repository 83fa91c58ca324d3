import type { IClientOptions, MqttClient } from "mqtt";
import { codeOf, failedError, withAdvice, type MotepackError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { readWhole } from "../io/files.ts";
import { parseBrokerAddress } from "./broker-address.ts";
import { sessionOptions, type BrokerSession } from "./broker-session.ts";

export interface Broker {
  client: MqttClient;
  /** Its address with no credentials, which is all that is ever shown. */
  name: string;
  /** What followed the host in the address. */
  topic: string;
}

export interface BrokerOptions {
  authorityFile?: string;
  will?: IClientOptions["will"];
  /** With this, a broker that is absent at the start is waited for, and this is told why. */
  waiting?: (text: string) => void;
  /** Called before the first connection, as a session's messages come straight after it. */
  prepare?: (broker: Broker) => BrokerSession;
  /** Asks for MQTT 5, in which a broker says when it refuses a message. It also allows fewer messages in flight. */
  wantsRefusals?: boolean;
}

/** The options of a client that tries MQTT 5 first, for each version. 3.1.1 is version 4. */
type Versions = (version: 4 | 5) => IClientOptions;

const CONNECT_MS = 10_000;
const RECONNECT_MS = 500;
const NOT_AUTHORIZED = 0x87;
const UNREACHABLE = /ECONNREFUSED|ENOTFOUND|EAI_AGAIN|EHOSTUNREACH|ENETUNREACH|ETIMEDOUT|connack timeout/;
const BAD_LOGIN = /not authori[sz]ed|user ?name or password/i;
const BAD_CERTIFICATE = /certificate|altnames/i;

export function isBrokerAddress(address: string): boolean {
  return /^mqtts?:/i.test(address);
}

function loginAdvice({ username, password }: IClientOptions): string {
  if (!username)
    return "Give user:password@ in the address, or set MOTEPACK_MQTT_USERNAME and MOTEPACK_MQTT_PASSWORD.";
  if (!password)
    return "A user was given, but no password. Give user:password@ in the address, or set MOTEPACK_MQTT_PASSWORD.";
  return "Check the user's name and the password, and that the broker has that user. A login in the address goes before MOTEPACK_MQTT_USERNAME and MOTEPACK_MQTT_PASSWORD.";
}

function connectError({ name, client }: Broker, error: Error): MotepackError {
  const faults: [RegExp, string, string][] = [
    [BAD_LOGIN, "it refuses the login", loginAdvice(client.options)],
    [
      BAD_CERTIFICATE,
      `its certificate is not trusted (${codeOf(error)})`,
      "Give the certificate of the authority that signed it, with --mqtt-ca FILE.",
    ],
    [UNREACHABLE, "nothing answers there", "Check the address, and that the broker runs."],
  ];
  const [, problem = error.message, advice = "Check the address. A port with TLS needs mqtts://."] =
    faults.find(([pattern]) => pattern.test(`${error.message} ${codeOf(error)}`)) ?? [];
  return failedError(`cannot connect to ${name}: ${problem}`, advice);
}

function readAuthority(file: string): Buffer {
  return Buffer.from(readWhole(file, LIMITS.certificateBytes, "certificates"));
}

/** Gives the reason if the connection that is being made fails. */
function nextFailure(client: MqttClient): Promise<Error | undefined> {
  return new Promise((resolve) => {
    let reason = new Error("it closed the connection");
    const onError = (error: Error): void => {
      reason = error;
      client.off("error", onError);
    };
    const settle = (failure: Error | undefined): void => {
      client.off("error", onError).off("connect", onConnect).off("close", onClose);
      resolve(failure);
    };
    const onConnect = (): void => settle(undefined);
    const onClose = (): void => settle(reason);
    client.on("error", onError).on("connect", onConnect).on("close", onClose);
  });
}

/** One try. With `versions`, it tries MQTT 5 and then 3.1.1, which is all that The Things Stack speaks. */
async function tryConnecting(client: MqttClient, versions: Versions | undefined): Promise<Error | undefined> {
  if (!versions) return nextFailure(client);
  const failure = await nextFailure(client);
  if (!failure || UNREACHABLE.test(`${failure.message} ${codeOf(failure)}`)) return failure;
  Object.assign(client.options, versions(4));
  const second = await nextFailure(client);
  if (second) Object.assign(client.options, versions(5));
  return second;
}

async function keepTrying(
  broker: Broker,
  versions: Versions | undefined,
  first: Error,
  tell: (text: string) => void,
): Promise<void> {
  let said = "";
  let failure: Error | undefined = first;
  while (failure) {
    const { problem, advice } = connectError(broker, failure);
    if (problem !== said) tell(withAdvice(`${problem}; waiting for it`, advice));
    said = problem;
    failure = await tryConnecting(broker.client, versions);
  }
}

/** Connects, or says why it cannot. From then on the client reconnects by itself. */
export async function connectBroker(address: string, options: BrokerOptions = {}): Promise<Broker> {
  const { authorityFile, will, waiting, prepare, wantsRefusals } = options;
  const { name, topic, ...target } = parseBrokerAddress(address, process.env);
  // With DEBUG set, the package would log its packets, and so the password.
  delete process.env["DEBUG"];
  const { connect } = await import("mqtt");
  const client = connect({
    ...target,
    ca: authorityFile && readAuthority(authorityFile),
    will,
    manualConnect: true,
    resubscribe: !prepare,
    keepalive: 15,
    connectTimeout: CONNECT_MS,
    reconnectPeriod: RECONNECT_MS,
    reconnectOnConnackError: true,
  });
  const broker = { client, name, topic };
  const session = prepare?.(broker);
  let versions: Versions | undefined;
  if (session) versions = (version) => sessionOptions(session, version);
  else if (wantsRefusals) versions = (protocolVersion) => ({ protocolVersion });
  if (versions) Object.assign(client.options, versions(5));
  // Whoever uses the broker learns of a fault from `close`.
  client.on("error", () => undefined).connect();
  const failure = await tryConnecting(client, versions);
  if (!failure) return broker;
  if (!waiting || BAD_LOGIN.test(failure.message) || BAD_CERTIFICATE.test(failure.message)) {
    client.end(true);
    throw connectError(broker, failure);
  }
  void keepTrying(broker, versions, failure, waiting);
  return broker;
}

/** True if a message failed because the broker's rules forbid its topic, which only MQTT 5 tells. */
export function isForbidden(error: Error | null | undefined): boolean {
  return !!error && "code" in error && error.code === NOT_AUTHORIZED;
}

/** Calls `changed` once each time that the broker is lost or is back. */
export function watchBroker({ client }: Broker, changed: (isUp: boolean) => void): void {
  let isUp = client.connected;
  const report = (now: boolean) => (): void => {
    if (now !== isUp && !client.disconnecting) changed((isUp = now));
  };
  client.on("connect", report(true)).on("close", report(false));
}
