const { default: server } = await import(`./servers/${process.argv[2]}.js`);
server.listen(0, '127.0.0.1', () => process.send(server.address().port));
process.on('disconnect', () => process.exit());
