"""The loss, the schedule, and the figures on pictures that were held out."""
import torch
from torch import Tensor
from torch.nn import functional

from training.light.network import SIDE, Metering, Network
from training.light.samples import FULL, GAMMA, MARGIN, Batch, Shares, Simulator, between, luma_of, window
from training.soap import Soap

BATCH = 48
SEEN_TWICE = 20  # of a batch, from another place and with other noise
PEAK_RATE = 3e-3
STOP_WEIGHTS = torch.tensor([0.5, 1.2, 2.4])  # roughly as the eye weighs them, beside each pixel's own error
FLICKER_WEIGHTS = torch.tensor([3.0, 2.0, 4.0])


def lift_of(shade: Tensor, rgb: Tensor) -> Tensor:
    """In stops, as the engine applies it. A little leaks past the clamp, so that there is always a gradient."""
    depth, slope = functional.interpolate(shade, (SIDE, SIDE), mode="bilinear").split(1, 1)
    return -GAMMA * (1 - functional.leaky_relu(depth - slope * luma_of(rgb), 0.02)).log2()


def filmed(rgb: Tensor) -> Tensor:
    noise = torch.randn(1, 3, SIDE, SIDE) * between(len(rgb), 0, 1) ** 2 * 0.008
    return (rgb + noise).clamp(0, 1)


def a_moment_later(rgb: Tensor) -> Tensor:
    """Moved, turned and zoomed a little, each sample in its own way."""
    count, share = len(rgb), SIDE / FULL
    reach = torch.tensor([0.012, 0.012, 1.2 * MARGIN / FULL])
    motion = share * torch.eye(2, 3) + reach * (2 * torch.rand(count, 2, 3) - 1)
    grid = functional.affine_grid(motion, [count, 3, SIDE, SIDE], align_corners=False)
    return functional.grid_sample(rgb, grid, padding_mode="border", align_corners=False)


def loss_of(network: Network, batch: Batch, progress: float) -> Tensor:
    def distance(error: Tensor) -> Tensor:
        """It ends absolute, so that the best answer is the median: no change, wherever a picture is likelier good.

        It starts squared, or the network would settle on no change before it had learnt any sign of bad light.
        """
        softness = 0.03 + 2 * max(1 - progress / 0.6, 0) ** 2
        return (1 + softness) * (error.square() + softness**2).sqrt()

    both: Metering = network(filmed(torch.cat([window(batch.rgb), a_moment_later(batch.rgb[:SEEN_TWICE])])))
    stops, shade = both.stops[:BATCH], both.shade[:BATCH]
    # The subject has moved since it was metered, so the grid must tell it from its background by brightness.
    left, top = torch.randint(2 * MARGIN + 1, (2,)).tolist()
    rgb, lift, scene = (window(tensor, left, top) for tensor in (batch.rgb, batch.lift, batch.scene))
    lift_error = lift_of(shade, rgb) - lift
    whole_error = lift_error + (stops - batch.stops)[:, 0, None, None, None]
    # A wrong lift shows most where the picture is bright: that is a halo.
    visibility = scene * (0.5 + window(luma_of(batch.truth), left, top))
    accuracy = (visibility * (distance(whole_error) + distance(lift_error))).mean()
    accuracy += (STOP_WEIGHTS * distance(stops - batch.stops)).sum(1).mean()
    # The editors' plug-in sees no earlier frame, so a slight move must not change the answer.
    flicker = (FLICKER_WEIGHTS * distance(both.stops[BATCH:] - stops[:SEEN_TWICE])).sum(1).mean()
    flicker += 8 * (both.shade[BATCH:].mean((2, 3)) - shade[:SEEN_TWICE].mean((2, 3))).abs().mean()
    patchiness = shade.diff(dim=2).square().mean() + shade.diff(dim=3).square().mean()
    return accuracy + flicker + 6 * patchiness


@torch.no_grad()
def held_out_errors(network: Network, simulator: Simulator) -> str:
    kinds = {"good": Shares(0, 0, 0, 0), "dim": Shares(1, 0, 0, 0), "lamp": Shares(1, 0, 0, 1),
             "cast": Shares(0, 1, 0, 0), "backlit": Shares(0, 0, 1, 0)}
    figures = []
    with torch.random.fork_rng():
        torch.manual_seed(1)
        for name, shares in kinds.items():
            batch = simulator.batch(400, shares)
            rgb, scene = window(batch.rgb), window(batch.scene)
            found: Metering = network(rgb)
            gains = found.stops[:, :, None, None]
            balance = torch.cat([gains[:, 1:2] / 2, -gains[:, 2:], -gains[:, 1:2] / 2], 1)
            stops = gains[:, :1] + balance - balance.amin(1, keepdim=True) + lift_of(found.shade, rgb)
            before, after = (255 * (scene * (each - window(batch.truth))).abs().mean()
                             for each in (rgb, (rgb * 2 ** (stops / GAMMA)).clamp(max=1)))
            figures.append(f"{name} {before:.1f} to {after:.1f}")
    return "levels from the truth: " + ", ".join(figures)


def fit(training: Simulator, held_out: Simulator, steps: int) -> Network:
    torch.manual_seed(0)
    network = Network()
    optimiser = Soap(network.parameters(), weight_decay=0.05)
    for step in range(1, steps + 1):
        rate = PEAK_RATE * min(step / 50, 1, 1.5 * (1 - step / steps))
        optimiser.step(loss_of(network, training.batch(BATCH), step / steps), rate)
        if step % (steps // 4) == 0:
            print(f"light, step {step} of {steps}: {held_out_errors(network, held_out)}", flush=True)
    return network
