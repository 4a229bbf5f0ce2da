using SharpFuzz;
using TlsPcLink.Fuzz;

// Run by tools/fuzz.sh. To reproduce a finding, name files after the target: each is then run once.
switch (args)
{
    case ["seeds", var repository, var folder]:
        Seeds.Write(repository, folder);
        break;
    case [var target]:
        Fuzzer.OutOfProcess.Run(stream =>
        {
            using var input = new MemoryStream();
            stream.CopyTo(input);
            Targets.Run(target, input.ToArray());
        });
        break;
    case [var target, .. var files]:
        Array.ForEach(files, file => Targets.Run(target, File.ReadAllBytes(file)));
        break;
    default:
        Console.Error.WriteLine(
            "Give a target (printer, bmp, pcx, u, job, spelling, "
                + "transcript, rfc2217 or replies) and files to run it on, or use tools/fuzz.sh."
        );
        return 2;
}

return 0;
