export { SparkSession } from './api/session/spark-session.js';
