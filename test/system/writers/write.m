% Writes an instance, and the run in points.txt in the ways that people save one, into the current folder.
1;
function put(name, text)
  file = fopen(name, 'w');
  fputs(file, text);
  fclose(file);
end

instance.A = [1 2];
instance.X = struct('kind', 'box', 'lower', [0; -Inf], 'upper', [Inf; 4]);
instance.f = struct('set', struct('kind', 'ball', 'center', [0 1], 'radius', 2), 'profile', []);
instance.g = {struct('set', struct('kind', 'halfspace', 'normal', 1, 'offset', 2))};
instance.start = [3; 3];
instance.solution = [];
put('instance-octave.json', jsonencode(instance));

X = load('points.txt');
columns = X';
note = 'a run';
save('-v7', 'double-octave-rows.mat', 'X', 'note');
save('-v7', 'double-octave.variable-columns.mat', 'X', 'columns');
save('-text', 'double-octave-text.mat', 'X');
save('-text', 'double-octave-text.variable-columns.mat', 'note', 'X', 'columns');
save('-ascii', 'double-octave-ascii.txt', 'X');
save('-hdf5', 'octave-hdf5.mat', 'X');
csvwrite('double-octave.csv', X);
put('double-octave.json', jsonencode(struct('iterates', X, 'steps', rows(X))));
put('double-octave-mat2str.txt', mat2str(X));
put('octave-display.txt', evalc('X'));
split_long_rows(false);
put('double-octave-disp.txt', evalc('for k = 1:rows(X), disp(X(k, :)); end'));
put('double-octave-echo.txt', evalc('for k = 1:rows(X), x = X(k, :), end'));
