import { parseAddress } from '../../connect/client/address.js';
import { Session } from '../../connect/client/session.js';
import { SparkError } from '../../errors/index.js';
import type { SettingValue } from '../session/runtime-config.js';
import { describeValue, mapEntries } from '../values/shapes.js';
import { FrameSession } from './frame-session.js';
import { ClusterSession, type RequestOptions } from './session.js';
import { stoppable } from './signal.js';

/** How to reach a server, beyond what its connection string says. */
export interface ConnectOptions extends RequestOptions {
  /** The session's first settings, under Spark's keys. */
  readonly config?: Readonly<Record<string, SettingValue>> | ReadonlyMap<string, SettingValue>;
  /** The certificates to trust for TLS, as PEM, in place of Node's own. */
  readonly ca?: string | Uint8Array;
  /** How many milliseconds a silent server has to give its first answer. The default is 10,000. */
  readonly connectTimeout?: number;
  /** For how many milliseconds a lost connection is tried again before a query fails. The default is 10,000. */
  readonly reconnectTimeout?: number;
}

const DEFAULT_TIMEOUT = 10_000;

function timeoutOf(options: ConnectOptions, name: 'connectTimeout' | 'reconnectTimeout'): number {
  const millis = options[name] ?? DEFAULT_TIMEOUT;
  if (typeof millis === 'number' && millis >= 0) return millis;
  throw new SparkError(
    'INVALID_PARAMETER_VALUE.OPTION',
    `${name} is a number of milliseconds, and not ${describeValue(millis)}.`,
  );
}

/**
 * Opens a session on a Spark Connect server: `await connect('sc://host:15002/;use_ssl=true;token=...')`. With no
 * connection string, it is read from the variable `SPARK_REMOTE`.
 */
export async function connect(url?: string, options: ConnectOptions = {}): Promise<ClusterSession> {
  const { config = {}, ca, signal } = options;
  const address = parseAddress(url ?? process.env.SPARK_REMOTE, process.env.SPARK_CONNECT_AUTHENTICATE_TOKEN);
  const [connectTimeout, reconnectTimeout] = [
    timeoutOf(options, 'connectTimeout'),
    timeoutOf(options, 'reconnectTimeout'),
  ];
  const session = new Session(address, { ca, connectTimeout, reconnectTimeout });
  try {
    const frames = new FrameSession(
      new Map((mapEntries(config) ?? Object.entries(config)) as [string, SettingValue][]),
      session,
    );
    return await stoppable(signal, async () => {
      const version = await session.open(signal);
      await frames.link.cluster.mirror.open(signal);
      return new ClusterSession(frames, version);
    });
  } catch (error) {
    await session.stop();
    throw error;
  }
}
