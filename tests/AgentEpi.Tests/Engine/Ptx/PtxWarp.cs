using System.Numerics;

namespace AgentEpi.Tests.Engine.Ptx;

/// <summary>
/// 32 threads that carry out each instruction together. Where they part at a branch, one side runs and then the other,
/// until they meet again.
/// </summary>
internal sealed class PtxWarp(PtxProgram program, PtxMemory memory, int firstThread)
{
    public const int Lanes = 32;

    private readonly ulong[] registers = new ulong[program.RegisterCount * Lanes];
    private readonly Stack<(int Place, int Until, uint Active)> paths = [];
    private readonly List<ulong> sectors = [];
    private (int Group, int Threads, int Groups)? placed;

    public bool HasEnded => paths.Count == 0;

    /// <summary>The place of the barrier at which it waits.</summary>
    public int? Barrier { get; set; }

    public int Group => placed!.Value.Group;

    public void Start(int threads, int group, int groups)
    {
        for (int lane = 0; lane < Lanes && placed != (group, threads, groups); lane++)
        {
            foreach (var (register, value) in program.Presets(firstThread + lane, threads, group, groups))
            {
                At(register, lane) = value;
            }
        }

        placed = (group, threads, groups);
        paths.Push((0, program.Code.Length, uint.MaxValue));
    }

    /// <summary>Runs to a barrier or the end, or for at most some instructions.</summary>
    public void Run(int instructions, KernelCounts counts)
    {
        while (instructions > 0 && Barrier is null && paths.TryPop(out var path))
        {
            var (place, until, active) = path;
            for (; place != until && instructions > 0 && Barrier is null; instructions--)
            {
                var instruction = program.Code[place++];
                uint chosen = Guarded(instruction, active);
                counts.CountInstruction(instruction, active);
                switch (instruction.Opcode)
                {
                    case Opcode.Ret:
                        place = instruction.Guard is null
                            ? program.Code.Length
                            : throw Fault(instruction, "is guarded");
                        break;
                    case Opcode.Bra when chosen == active || chosen == 0:
                        place = chosen == 0 ? place : instruction.Target;
                        break;
                    case Opcode.Bra:
                        paths.Push((instruction.Reconvergence, until, active));
                        paths.Push((instruction.Target, instruction.Reconvergence, chosen));
                        (until, active) = (instruction.Reconvergence, active & ~chosen);
                        break;
                    case Opcode.Bar:
                        Barrier = chosen == uint.MaxValue ? place : throw Fault(instruction, "misses some lanes");
                        break;
                    case Opcode.Ld or Opcode.St or Opcode.Atom or Opcode.Red:
                        Access(instruction, chosen, counts);
                        break;
                    case Opcode.Shfl:
                        Shuffle(instruction, chosen);
                        break;
                    default:
                        Compute(instruction, chosen);
                        break;
                }
            }

            if (place != until)
            {
                paths.Push((place, until, active));
            }
        }
    }

    private static InvalidOperationException Fault(PtxInstruction instruction, string what) =>
        new($"\"{instruction.Text}\" {what}.");

    private ref ulong At(int register, int lane) => ref registers[(register * Lanes) + lane];

    private uint Guarded(PtxInstruction instruction, uint active)
    {
        for (int lane = 0; instruction.Guard is var (register, value) && lane < Lanes; lane++)
        {
            active &= (At(register, lane) & 1) == value ? uint.MaxValue : ~(1u << lane);
        }

        return active;
    }

    private void Compute(PtxInstruction instruction, uint active)
    {
        int[] operands = instruction.Operands;
        var (result, first, second, third) = (
            operands[0],
            operands[1],
            operands[Math.Min(2, operands.Length - 1)],
            operands[^1]
        );
        var (type, opcode, mask) = (instruction.Type, instruction.Opcode, instruction.ResultType.Mask);
        for (; active != 0; active &= active - 1)
        {
            int lane = BitOperations.TrailingZeroCount(active);
            ulong a = type.Extend(At(first, lane)),
                b = type.Extend(At(second, lane));
            At(result, lane) =
                mask
                & opcode switch
                {
                    Opcode.Mov or Opcode.Cvt => a,
                    Opcode.Cvta when instruction.Space == StateSpace.Global => a,
                    Opcode.Cvta => instruction.Mode == "to" ? a - PtxMemory.SharedWindow : a + PtxMemory.SharedWindow,
                    Opcode.Add => a + b,
                    Opcode.Sub => a - b,
                    Opcode.Mul when instruction.Mode != "hi" => a * b,
                    Opcode.Mad when instruction.Mode != "hi" => (a * b) + At(third, lane),
                    Opcode.Div => type.IsSigned ? (ulong)((long)a / (long)b) : a / b,
                    Opcode.Rem => type.IsSigned ? (ulong)((long)a % (long)b) : a % b,
                    Opcode.Neg => 0 - a,
                    Opcode.Abs => (long)a < 0 ? 0 - a : a,
                    Opcode.Min => type.IsLess(a, b) ? a : b,
                    Opcode.Max => type.IsLess(a, b) ? b : a,
                    Opcode.And => a & b,
                    Opcode.Or => a | b,
                    Opcode.Xor => a ^ b,
                    Opcode.Not => ~a,
                    Opcode.Shl or Opcode.Shr => Shift(instruction, a, (uint)At(second, lane)),
                    Opcode.Clz => (ulong)(BitOperations.LeadingZeroCount(a) - 64 + type.Bits),
                    Opcode.Popc => (ulong)BitOperations.PopCount(a),
                    Opcode.Setp => Compare(instruction, a, b) ? 1ul : 0,
                    Opcode.Selp => (At(third, lane) & 1) != 0 ? a : b,
                    _ => throw Fault(instruction, "is not known"),
                };
        }
    }

    /// <summary>PTX clamps the distance, where .NET wraps it round.</summary>
    private static ulong Shift(PtxInstruction instruction, ulong value, uint distance) =>
        instruction is { Opcode: Opcode.Shr, Type.IsSigned: true } ? (ulong)((long)value >> (int)Math.Min(distance, 63))
        : distance >= 64 ? 0
        : instruction.Opcode == Opcode.Shr ? value >> (int)distance
        : value << (int)distance;

    private static bool Compare(PtxInstruction instruction, ulong a, ulong b) =>
        instruction.Mode switch
        {
            "eq" => a == b,
            "ne" => a != b,
            "lt" or "lo" => instruction.Type.IsLess(a, b),
            "le" or "ls" => !instruction.Type.IsLess(b, a),
            "gt" or "hi" => instruction.Type.IsLess(b, a),
            "ge" or "hs" => !instruction.Type.IsLess(a, b),
            _ => throw Fault(instruction, "is not known"),
        };

    private void Shuffle(PtxInstruction instruction, uint active)
    {
        int[] operands = active == uint.MaxValue ? instruction.Operands : throw Fault(instruction, "misses some lanes");
        ulong[] before = registers[(operands[1] * Lanes)..((operands[1] + 1) * Lanes)];
        for (int lane = 0; lane < Lanes; lane++)
        {
            int other = lane + ((instruction.Mode == "up" ? -1 : 1) * (int)At(operands[2], lane));
            At(operands[0], lane) = before[other is >= 0 and < Lanes ? other : lane];
        }
    }

    private void Access(PtxInstruction instruction, uint active, KernelCounts counts)
    {
        var (type, operands) = (instruction.Type, instruction.Operands);
        bool isAtomic = instruction.Opcode is Opcode.Atom or Opcode.Red;
        int size = type.Bits / 8,
            count = isAtomic ? 1 : operands.Length;
        sectors.Clear();
        for (; active != 0; active &= active - 1)
        {
            int lane = BitOperations.TrailingZeroCount(active);
            ulong address = At(instruction.Address, lane) + instruction.Offset;
            var bytes = memory.Locate(instruction, address, size * count, Group, firstThread + lane, out bool isGlobal);
            if (isGlobal && !sectors.Contains(address / KernelCounts.SectorBytes))
            {
                sectors.Add(address / KernelCounts.SectorBytes);
            }

            for (int item = 0; item < count; item++)
            {
                var place = bytes.Slice(item * size, size);
                ulong held = PtxMemory.Read(place);
                if (instruction.Opcode != Opcode.Ld)
                {
                    ulong value = isAtomic
                        ? Combine(instruction, held, At(operands[^1], lane))
                        : At(operands[item], lane);
                    PtxMemory.Write(place, value);
                }

                if (instruction.Opcode is Opcode.Ld or Opcode.Atom)
                {
                    At(operands[item], lane) = held;
                }
            }

            if (isGlobal && isAtomic)
            {
                counts.CountAtomic(address);
            }
        }

        counts.Sectors += sectors.Count;
    }

    private static ulong Combine(PtxInstruction atomic, ulong held, ulong value) =>
        atomic.Mode switch
        {
            "add" => held + value,
            "or" => held | value,
            "min" => atomic.Type.IsLess(value, held) ? value : held,
            "max" => atomic.Type.IsLess(held, value) ? value : held,
            _ => throw Fault(atomic, "is not known"),
        };
}
