using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace AgentEpi.Engine.Devices.Gpu;

/// <summary>
/// Puts the first questions to a driver in a second process, where a crash or a hang costs nothing. Without a
/// <see cref="Command"/> they are put on a thread, which contains a hang but not a crash.
/// </summary>
internal static class DriverTrials
{
    /// <summary>The first argument of the second process.</summary>
    public const string Flag = "--try-driver";

    /// <summary>Drivers print on the same stream.</summary>
    private const string AnswerMark = "agentepi-driver-report ";

    /// <summary>Compiling and checking the kernels may take this many times as long as listing the devices.</summary>
    private const int CheckPatience = 10;

    private static readonly ConcurrentDictionary<string, Lazy<DriverReport>> Answers = new();

    /// <summary>The program and first arguments of a process that passes the others to <see cref="Answer"/>.</summary>
    public static string[]? Command { get; set; }

    /// <summary>The devices of <c>cuda</c> or <c>opencl</c>.</summary>
    public static DriverReport List(string kind) => Ask([kind], DeviceSettings.DriverSeconds);

    /// <summary>Opens the device, builds its kernels and checks them there, and only then in this process.</summary>
    /// <exception cref="RunFailedException">It did not get through.</exception>
    public static Device Start(string id, bool isPlain, bool isMixed)
    {
        string[] question = [id, isPlain ? "plain" : "general", isMixed ? "mixed" : "uniform"];
        return Ask(question, CheckPatience * DeviceSettings.DriverSeconds).Problem is { } problem
            ? throw new RunFailedException(problem)
            : Find(id);
    }

    /// <summary>Loads ILGPU, and the device's driver, into this process.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Device Find(string id) => GpuCatalog.Find(id);

    /// <summary>The whole life of the second process. It ends early if the first closes its standard input.</summary>
    public static void Answer(string[] question)
    {
        DriverThreads.Start(() =>
        {
            using var input = Console.OpenStandardInput();
            _ = input.ReadByte();
            DriverThreads.ExitAtOnce(1);
        });
        Console.WriteLine($"\n{AnswerMark}{JsonSerializer.Serialize(AnswerHere(question))}");
        DriverThreads.ExitAtOnce(0);
    }

    private static DriverReport Ask(string[] question, double seconds) =>
        Answers
            .GetOrAdd(string.Join(' ', question), _ =>
                new(() => AskProcess(question, seconds) ?? AskThread(question, seconds))
            )
            .Value;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static DriverReport AnswerHere(string[] question)
    {
        try
        {
            if (question is not [var id, var rules, var batches])
            {
                return GpuCatalog.Report(question[0]);
            }

            GpuCatalog.Find(id).Try(isPlain: rules == "plain", isMixed: batches == "mixed");
            return new([]);
        }
        catch (Exception failure)
        {
            return failure is RunFailedException
                ? new([], failure.Message)
                : Failed(question, $"failed: {failure.GetBaseException().Message}");
        }
    }

    private static DriverReport AskThread(string[] question, double seconds)
    {
        var answer = new TaskCompletionSource<DriverReport>();
        DriverThreads.Start(() => answer.SetResult(AnswerHere(question)));
        return answer.Task.Wait(TimeSpan.FromSeconds(seconds)) ? answer.Task.Result : Silent(question, seconds);
    }

    /// <summary>Null where no process can be started.</summary>
    private static DriverReport? AskProcess(string[] question, double seconds)
    {
        using var process = Launch(question);
        if (process is null)
        {
            return null;
        }

        string? answer = null,
            lastWords = null;
        process.OutputDataReceived += (_, line) =>
            answer ??= line.Data?.StartsWith(AnswerMark, StringComparison.Ordinal) == true ? line.Data : null;
        process.ErrorDataReceived += (_, line) => lastWords ??= string.IsNullOrWhiteSpace(line.Data) ? null : line.Data;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        bool hasEnded = process.WaitForExitAsync().Wait(TimeSpan.FromSeconds(seconds));
        if (!hasEnded)
        {
            process.Kill();
        }

        if (answer is not null)
        {
            return JsonSerializer.Deserialize<DriverReport>(answer.AsSpan(AnswerMark.Length));
        }

        return hasEnded
            ? Failed(
                question,
                FormattableString.Invariant($"crashed with exit code {process.ExitCode}")
                    + (lastWords is null ? "." : $". It said: {lastWords}")
            )
            : Silent(question, seconds);
    }

    private static Process? Launch(string[] question)
    {
        try
        {
            return Command is [var program, .. var arguments]
                ? Process.Start(
                    new ProcessStartInfo(program, [.. arguments, Flag, .. question])
                    {
                        RedirectStandardInput = true,
                        RedirectStandardOutput = true,
                        RedirectStandardError = true,
                        CreateNoWindow = true,
                    }
                )
                : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    private static DriverReport Silent(string[] question, double seconds) =>
        Failed(
            question,
            FormattableString.Invariant($"did not answer in {seconds} s (AGENTEPI_DRIVER_SECONDS sets the wait).")
        );

    private static DriverReport Failed(string[] question, string how) => new([], $"The {question[0]} driver {how}");
}
