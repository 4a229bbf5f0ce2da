using System.CommandLine;

namespace TlsPcLink.Cli.Commands;

internal sealed class MainCommand : RootCommand
{
    public MainCommand()
        : base("An emulator of the Brady TLS PC Link label printer.")
    {
        Add(new ServeCommand());
        Add(new RenderCommand());
        Add(new CheckCommand());
        Add(new TestCommand());
        Add(new DrillCommand());
        Add(new SendCommand());
        Add(new ReplayCommand());
        Add(new CalibrateCommand());
        Add(new ConvertCommand());
    }
}
