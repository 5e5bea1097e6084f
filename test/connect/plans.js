/** The values of one case of the protocol's unions, anywhere in a message, outermost first. */
export function partsOf(message, kind) {
  if (typeof message !== 'object' || message === null || ArrayBuffer.isView(message)) return [];
  const inner = Object.values(message).flatMap(member => partsOf(member, kind));
  return message.case === kind ? [message.value, ...inner] : inner;
}

export const functionsIn = message => partsOf(message, 'unresolvedFunction').map(call => call.functionName);
