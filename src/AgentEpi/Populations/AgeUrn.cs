using System.Runtime.CompilerServices;
using AgentEpi.Numerics;

namespace AgentEpi.Populations;

/// <summary>The people of some age bands who have no home yet. Taking one returns its band.</summary>
internal sealed class AgeUrn(int[] peopleByBand, int firstBand, int endBand)
{
    public int Count { get; private set; } = peopleByBand[firstBand..endBand].Sum();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int TakeAny(ref SplitMix dice)
    {
        // Counts the bands passed without a branch, since no predictor could guess where the scan stops.
        int band = firstBand;
        for (int next = firstBand, rest = dice.Below(Count); next < endBand - 1; next++)
        {
            rest -= peopleByBand[next];
            band += ~rest >>> 31;
        }

        return Take(band);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int TakeNearest(int wantedBand)
    {
        wantedBand = Math.Max(firstBand, wantedBand);
        for (int distance = 0; ; distance++)
        {
            if (wantedBand + distance < endBand && peopleByBand[wantedBand + distance] > 0)
            {
                return Take(wantedBand + distance);
            }

            if (wantedBand - distance >= firstBand && peopleByBand[wantedBand - distance] > 0)
            {
                return Take(wantedBand - distance);
            }
        }
    }

    private int Take(int band)
    {
        peopleByBand[band]--;
        Count--;
        return band;
    }
}
