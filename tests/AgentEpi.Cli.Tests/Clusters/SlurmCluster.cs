using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using AgentEpi.Cli.Tests.Studies;

namespace AgentEpi.Cli.Tests.Clusters;

/// <summary>A real Slurm of one node, on loopback and free ports, with all its files in a folder of its own.</summary>
public sealed class SlurmCluster : IDisposable
{
    public const int ArrayLimit = 3;

    private readonly Scratch home = new();
    private readonly Stack<Process> daemons = [];

    /// <summary>Starts it for the first test that asks, since a fixture's constructor cannot skip.</summary>
    public void Require()
    {
        if (daemons.Count > 0)
        {
            return;
        }

        Needs.Program("sbatch", "slurm-wlm");
        string host = Dns.GetHostName().Split('.')[0],
            folder = home.Folder;
        string[] addresses = Run(new("getent", ["ahostsv4", host])).Output.TrimEnd().Split('\n');
        Needs.That(
            addresses.All(line => line.StartsWith("127.", StringComparison.Ordinal)),
            $"Slurm listens where the name \"{host}\" leads. Map it to 127.0.0.1 in /etc/hosts."
        );
        string[] programs =
        [
            Daemon("munged", "munge"),
            Daemon("slurmctld", "slurm-wlm"),
            Daemon("slurmd", "slurm-wlm"),
        ];
        Command("chmod", "755", folder);
        Directory.CreateDirectory(home.PathOf("state"));
        Directory.CreateDirectory(home.PathOf("spool"));
        int[] ports = FreePorts();
        home.Write(
            "slurm.conf",
            $"""
            ClusterName=test
            SlurmctldHost={host}(127.0.0.1)
            SlurmctldPort={ports[0]}
            SlurmdPort={ports[1]}
            SlurmUser={Environment.UserName}
            SlurmdUser={Environment.UserName}
            CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
            AuthInfo=socket={folder}/munge.sock,cred_expire=5
            StateSaveLocation={folder}/state
            SlurmdSpoolDir={folder}/spool
            SlurmctldPidFile={folder}/controller.pid
            SlurmdPidFile={folder}/node.pid
            ProctrackType=proctrack/linuxproc
            SelectType=select/cons_tres
            SelectTypeParameters=CR_CPU
            SchedulerParameters=batch_sched_delay=0,sched_interval=1
            SlurmdParameters=config_overrides
            MaxArraySize={ArrayLimit}
            MailProg=/bin/true
            NodeName={host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
            PartitionName=usual Nodes=ALL Default=YES State=UP
            PartitionName=other Nodes=ALL State=UP

            """
        );
        Command(Daemon("mungekey", "munge"), "--create", $"--keyfile={folder}/munge.key");
        Start(
            programs[0],
            "--foreground",
            $"--socket={folder}/munge.sock",
            $"--key-file={folder}/munge.key",
            $"--pid-file={folder}/munge.pid",
            $"--seed-file={folder}/munge.seed"
        );
        Waiting.Until(() => File.Exists(home.PathOf("munge.sock")), "munged");
        Start(programs[1], "-D");
        Start(programs[2], "-D");
        Waiting.Until(
            () => Run(new("sinfo", ["--noheader", "--format=%t"])).Output.StartsWith("idle", StringComparison.Ordinal),
            "the node",
            200
        );
    }

    /// <summary>Runs one of Slurm's commands, requires it to succeed, and returns its output.</summary>
    public string Command(string program, params string[] arguments)
    {
        var result = Run(new(program, arguments));
        Assert.True(result.ExitCode == 0, $"{program}: {result.Errors}");
        return result.Output;
    }

    public void WaitUntilIdle() =>
        Waiting.Until(() => Command("squeue", "--noheader") == "", "the queue to empty", 200);

    public void Dispose()
    {
        if (daemons.Count == 3)
        {
            Run(new("scancel", [$"--user={Environment.UserName}"]));
        }

        while (daemons.TryPop(out var daemon))
        {
            daemon.Kill(entireProcessTree: true);
            daemon.WaitForExit();
            daemon.Dispose();
        }

        home.Dispose();
    }

    internal ToolResult Run(ProcessStartInfo start) => Tool.Run(OnThisCluster(start));

    /// <summary>Only root has /usr/sbin on the PATH.</summary>
    private static string Daemon(string name, string package) =>
        File.Exists($"/usr/sbin/{name}") ? $"/usr/sbin/{name}" : Needs.Program(name, package);

    private static int[] FreePorts()
    {
        using TcpListener first = new(IPAddress.Loopback, 0),
            second = new(IPAddress.Loopback, 0);
        first.Start();
        second.Start();
        return [((IPEndPoint)first.LocalEndpoint).Port, ((IPEndPoint)second.LocalEndpoint).Port];
    }

    private ProcessStartInfo OnThisCluster(ProcessStartInfo start)
    {
        start.Environment["SLURM_CONF"] = home.PathOf("slurm.conf");
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        return start;
    }

    private void Start(string program, params string[] arguments)
    {
        var daemon = Process.Start(OnThisCluster(new(program, arguments)))!;
        daemon.BeginOutputReadLine();
        daemon.BeginErrorReadLine();
        daemons.Push(daemon);
    }
}
