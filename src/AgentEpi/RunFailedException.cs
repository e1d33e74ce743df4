namespace AgentEpi;

/// <summary>
/// The input was sound but the work could not be done, as when a device is missing. The message says why.
/// </summary>
public sealed class RunFailedException : Exception
{
    internal RunFailedException(string message, Exception? cause = null)
        : base(message, cause) { }
}
