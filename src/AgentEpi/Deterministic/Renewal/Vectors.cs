using System.Numerics;
using System.Runtime.CompilerServices;

namespace AgentEpi.Deterministic.Renewal;

internal static class Vectors
{
    /// <summary>Each element is worked out on its own, so the width of the machine's vectors changes no bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> sums, double scale, ReadOnlySpan<double> values)
    {
        int i = 0;
        for (; i <= sums.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            (new Vector<double>(sums[i..]) + (scale * new Vector<double>(values[i..]))).CopyTo(sums[i..]);
        }

        for (; i < sums.Length; i++)
        {
            sums[i] += scale * values[i];
        }
    }

    /// <summary>Many arrays here hold one number, for which a call to the library costs more than the work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Clear(double[] values)
    {
        if (values.Length == 1)
        {
            values[0] = 0;
            return;
        }

        Array.Clear(values);
    }

    /// <inheritdoc cref="Clear"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(double[] from, double[] to)
    {
        if (from.Length == 1)
        {
            to[0] = from[0];
            return;
        }

        from.AsSpan().CopyTo(to);
    }

    /// <summary>Adds in order. The library's sums may add in lanes, whose number differs between machines.</summary>
    public static double Total(ReadOnlySpan<double> values)
    {
        double total = 0;
        foreach (double value in values)
        {
            total += value;
        }

        return total;
    }

    /// <summary>Over the length of the second.</summary>
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        double total = 0;
        for (int i = 0; i < second.Length; i++)
        {
            total += first[i] * second[i];
        }

        return total;
    }
}
