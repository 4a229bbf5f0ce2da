using TlsPcLink.Cli.Commands;

return await new MainCommand().RunAsync(args);
