export { type ConnectOptions, connect } from './api/cluster/connect.js';
export type { ClusterReader, ClusterReadOptions } from './api/cluster/reader.js';
export type { ClusterSession, RequestOptions } from './api/cluster/session.js';
