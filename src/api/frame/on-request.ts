import { joinedAsOf } from '#join-as-of';
import { onRequest } from '../../errors/on-request.js';

export const [asOf, loadAsOf] = onRequest(joinedAsOf, 'joinAsOf', null);
