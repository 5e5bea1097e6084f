export default { files: ['test/spark/*.test.js'], concurrency: 1, serial: true, timeout: '30m' };
