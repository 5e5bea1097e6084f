export default { files: ['test/browser/*.test.js'], concurrency: 1, timeout: '5m' };
