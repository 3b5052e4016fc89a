// Where NODE_EXTRA_CA_CERTS is set, Node 20 reads every root certificate at its start, which is a quarter of the work of
// a command. This process has read them. The thousands that tests start stay on loopback, but for npm.
process.env.SWAIGKIT_TEST_CERTS ??= process.env.NODE_EXTRA_CA_CERTS ?? '';
delete process.env.NODE_EXTRA_CA_CERTS;
