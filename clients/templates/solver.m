% Algorithm 3.1, as a solver for fejer to check. Replace the body of solve with a call to your own.
% Vectors are columns, and indices start at 1.

addpath(fileparts(mfilename('fullpath')));

% The indices of one side at step k.
function indices = choose(control, k, count)
  if strcmp(control.kind, 'parallel') || count == 0
    indices = 1:count;
  else
    indices = mod(k - 1, count) + 1;
  end
end

% The sum of weight * r * normal over the chosen constraints, with equal weights.
function total = side_sum(task, harness, side, at, k)
  [values, normals] = harness.evaluate(side, at, choose(task.control, k, numel(task.(side))));
  r = (max(values, 0) / task.L) .^ (1 / task.beta);
  total = normals * (r / numel(r));
end

function status = solve(task, harness)
  A = task.A;
  x = task.start;
  for k = 1:task.iterations
    direction = side_sum(task, harness, 'f', x, k) + A' * side_sum(task, harness, 'g', A * x, k);
    x = harness.project('X', x - task.stepsize * direction);
    harness.iterate(x);
  end
  % Return 'feasible' to claim that the last iterate is within task.tolerance, or 'gave-up' to claim nothing.
  status = 'budget';
end

% A method of another kind promises 'fejer' or 'feasible', and may accept only 'sets' or 'linear'.
fejer_client(@solve, 'name', 'my-solver', 'promises', 'algorithm-3.1', 'accepts', 'any', ...
             'controls', {'cyclic', 'parallel'});
