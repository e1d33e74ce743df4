using System.Runtime.CompilerServices;

namespace AgentEpi.Estimates;

/// <summary>Holds a caller's numbers to the ranges that the methods are made for.</summary>
internal static class SettingRange
{
    /// <exception cref="BadInputException">The value is given and lies outside the range.</exception>
    public static void Require(
        double? value,
        double least,
        double most,
        [CallerArgumentExpression(nameof(value))] string name = ""
    )
    {
        if (value is double given && !(given >= least && given <= most))
        {
            throw new BadInputException(
                FormattableString.Invariant($"{name} must be from {least} to {most}, not {given}.")
            );
        }
    }
}
