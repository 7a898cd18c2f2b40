% Algorithm 3.1, as a solver for fejer to check. Replace the body of solve with a call to your own.
% Vectors are columns, and indices start at 1.

addpath(fileparts(mfilename('fullpath')));

% The indices of one side at step k.
function indices = choose(control, k, count)
  if strcmp(control.kind, 'parallel')
    indices = 1:count;
  else
    indices = mod(k - 1, count) + 1;
  end
end

% The sum of weight * r * normal over the chosen constraints, with equal weights, and the side's largest value.
function [total, largest] = side_sum(task, harness, side, at, k)
  total = zeros(size(at));
  largest = 0;
  if ~isempty(task.(side))
    [values, normals] = harness.evaluate(side, at);
    chosen = choose(task.control, k, numel(values));
    r = (max(values(chosen), 0) / task.L) .^ (1 / task.beta);
    total = normals(:, chosen) * (r / numel(r));
    largest = max(values);
  end
end

function status = solve(task, harness)
  A = task.A;
  x = task.start;
  for k = 1:task.iterations
    [from_f, F] = side_sum(task, harness, 'f', x, k);
    [from_g, G] = side_sum(task, harness, 'g', A * x, k);
    % 'feasible' claims that the last iterate is in X too. Only a projected point is sure to be, and the start is not.
    if k > 1 && max(F, G) <= task.tolerance
      status = 'feasible';
      return
    end
    x = x - task.stepsize * (from_f + A' * from_g);
    if ~strcmp(task.X.kind, 'space')
      x = harness.project('X', x);
    end
    harness.iterate(x);
  end
  % Every step was taken. 'gave-up' would claim nothing.
  status = 'budget';
end

% A method of another kind promises 'fejer' or 'feasible', and may accept only 'sets', 'split', 'ranges', 'linear',
% 'inequalities', 'bounded-equations' or 'equations'. One that converges reaches any tolerance, given steps enough.
% Leave out 'understands' if your own code reads the sets, and does not know these.
fejer_client(@solve, 'name', 'my-solver', 'promises', 'algorithm-3.1', 'controls', {'cyclic', 'parallel'}, ...
             'converges', true, 'accepts', 'any', 'understands', {'l1-ball', 'ellipsoid', 'cone', 'quadratic'});
