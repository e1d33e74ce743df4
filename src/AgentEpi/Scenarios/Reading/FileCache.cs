using System.Collections.Concurrent;

namespace AgentEpi.Scenarios.Reading;

/// <summary>The data files that a scenario has read, shared with the scenarios made from it.</summary>
internal sealed class FileCache
{
    private readonly ConcurrentDictionary<string, object> contents = new();

    /// <summary>See <see cref="Tables.TableSource.IsForRelease1"/>.</summary>
    public bool IsForRelease1 { get; init; }

    /// <summary><paramref name="reading"/> tells apart two ways to read one file.</summary>
    public T Get<T>(string path, string reading, Func<T> read)
        where T : class => (T)contents.GetOrAdd($"{typeof(T).Name}\0{reading}\0{path}", _ => read());
}
