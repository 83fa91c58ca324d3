import { usageError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";

// An address is not parsed as a URL, in which a topic's # would start a fragment.
// No error repeats any of it, as any part of a wrong one can be a password.

export interface BrokerAddress {
  protocol: "mqtt" | "mqtts";
  /** With no brackets around IPv6. */
  host: string;
  port: number;
  username?: string;
  password?: string;
  /** Scheme, host and port as they were written, which is all that is ever shown. */
  name: string;
  topic: string;
}

type Environment = Record<string, string | undefined>;

const USUAL_PORTS = { mqtt: 1883, mqtts: 8883 };
const HOST = /^([\w.-]+|\[[\da-f:.]+(?:%[\w.-]+)?\])(?::(\d{1,5}))?$/i;
/** The Things Stack names an application `v3/APPLICATION@TENANT` in each of its topics. */
const THINGS_STACK = /\/v3\/[a-z\d-]+@[a-z\d-]+\/(?:devices\/|\+|#)/g;

/** Text that is not percent-encoded as a whole, such as `100%`, stands for itself. */
function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function cutAt(mark: string, text: string): [before: string, after: string | undefined] {
  const at = text.indexOf(mark);
  return at < 0 ? [text, undefined] : [text.slice(0, at), text.slice(at + 1)];
}

/** What comes before the first slash, cut at its last `@`: the reading that a URL would have. */
function authorityOf(text: string): { login?: string; host: string } {
  const [authority] = cutAt("/", text);
  const at = authority.lastIndexOf("@");
  return { login: at < 0 ? undefined : authority.slice(0, at), host: authority.slice(at + 1) };
}

/** The last `@` that is not known to be the topic's, as it is in The Things Stack's, or in a level that is the user's name. */
function endOfLogin(text: string, usualUser: string | undefined): number {
  const { login } = authorityOf(text);
  const user = login === undefined ? usualUser : unescaped(cutAt(":", login)[0]);
  const hide = (part: string): string => part.replaceAll("@", "_");
  return text
    .replace(THINGS_STACK, hide)
    .split("/")
    .map((level, i) => (i && level === user ? hide(level) : level))
    .join("/")
    .lastIndexOf("@");
}

/** True if a slash in this login could as well start a topic, after a host that is right or mistyped. */
function mayHoldHost(login: string): boolean {
  if (!login.includes("/")) return false;
  const [user, password = ""] = cutAt(":", login);
  // A password may end in `@/`: that has neither a host nor a topic in it.
  return (
    user.includes("/") || HOST.test(authorityOf(login).host) || /@.*\//s.test(password.replace(/@\/$/, ""))
  );
}

/** Reads `mqtt[s]://[user[:password]@]host[:port][/topic]`. The environment gives what the login lacks. */
export function parseBrokerAddress(address: string, environment: Environment): BrokerAddress {
  if (address.length > LIMITS.brokerAddressLength) {
    throw usageError(
      `the broker's address is over the limit of ${LIMITS.brokerAddressLength} characters`,
      "Put a long password in MOTEPACK_MQTT_PASSWORD.",
    );
  }
  const usualUser = environment["MOTEPACK_MQTT_USERNAME"];
  const [, scheme = "", text = ""] = /^(mqtts?):\/\/(.*)$/is.exec(address) ?? [];
  const at = endOfLogin(text, usualUser);
  if (at >= 0 && mayHoldHost(text.slice(0, at))) {
    throw usageError(
      "the broker's address can be read two ways: it has an @ after a /, so its host is not certain",
      "Write an @ in the topic as %40, a / in the user or password as %2F, and a % beside them as %25.",
    );
  }
  const [place, topic = ""] = cutAt("/", text.slice(at + 1));
  const [, host, port] = HOST.exec(place) ?? [];
  if (!host || Number(port) === 0 || Number(port) > 65535) {
    throw usageError(
      "that is not a valid address for an MQTT broker",
      "Write it as mqtt://host, mqtt://[::1], or mqtts://user:password@host:8883/topic.",
    );
  }
  const protocol = scheme.toLowerCase() as BrokerAddress["protocol"];
  const [username, password] = at < 0 ? [] : cutAt(":", text.slice(0, at));
  return {
    protocol,
    host: host.replace(/^\[|\]$/g, "").replace("%25", "%"),
    port: Number(port ?? USUAL_PORTS[protocol]),
    username: username === undefined ? usualUser : unescaped(username),
    password: password === undefined ? environment["MOTEPACK_MQTT_PASSWORD"] : unescaped(password),
    name: `${protocol}://${place}`,
    topic: unescaped(topic),
  };
}
