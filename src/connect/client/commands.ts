import type { Command, Relation } from '../generated/protocol.js';
import { execute } from './execute.js';
import type { Session } from './session.js';

export const sqlCommand = (input: Relation): Command['commandType'] => ({ case: 'sqlCommand', value: { input } });

/** Runs a command to its end. For SQL it gives the relation of the result: a query itself, or a command's rows. */
export async function runCommand(
  session: Session,
  commandType: Command['commandType'],
  signal?: AbortSignal,
): Promise<Relation | undefined> {
  let result: Relation | undefined;
  for await (const { responseType } of execute(
    session,
    { opType: { case: 'command', value: { commandType } } },
    signal,
  )) {
    if (responseType?.case === 'sqlCommandResult') result = responseType.value.relation;
  }
  return result;
}
