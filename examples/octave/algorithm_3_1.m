% Algorithm 3.1 with all five controls. It reports its index sets, and stops once it is feasible.
% From the root of the package:
%
%   npx fejer check --solver-cmd "octave-cli --quiet --no-history examples/octave/algorithm_3_1.m"

addpath(fullfile(fileparts(mfilename('fullpath')), '..', '..', 'clients'));

% The indices of one side at step k.
function indices = choose(control, k, excess)
  count = numel(excess);
  if count == 0
    indices = [];
    return
  end
  switch control.kind
    case 'most-violated'
      indices = find(excess >= control.alpha * max(excess));
    case 'cyclic'
      indices = mod(k - 1, count) + 1;
    case 'parallel'
      indices = 1:count;
    case 'intermittent'
      blocks = min(control.s, count);
      indices = mod(k - 1, blocks) + 1:blocks:count;
    case 'stochastic'
      indices = ceil(count * rand());
  end
end

function total = side_sum(task, excess, normals)
  r = (excess(:) / task.L) .^ (1 / task.beta);
  total = normals * (r / numel(r));
end

function status = solve(task, harness)
  A = task.A;
  x = task.start;
  rand('twister', task.seed);
  for k = 1:task.iterations
    [f, phi] = harness.evaluate('f', x);
    [g, psi] = harness.evaluate('g', A * x);
    f = max(f, 0);
    g = max(g, 0);
    % Only a projected point is sure to be in X, and the start is not one.
    if k > 1 && all([f; g] <= task.tolerance)
      status = 'feasible';
      return
    end
    I = choose(task.control, k, f);
    J = choose(task.control, k, g);
    direction = side_sum(task, f(I), phi(:, I)) + A' * side_sum(task, g(J), psi(:, J));
    x = harness.project('X', x - task.stepsize * direction);
    harness.iterate(x, 'I', I, 'J', J);
  end
  status = 'budget';
end

fejer_client(@solve, 'name', 'algorithm-3.1', 'promises', 'algorithm-3.1', 'converges', true);
