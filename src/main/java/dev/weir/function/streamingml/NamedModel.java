package dev.weir.function.streamingml;

import dev.weir.engine.event.EventException;
import dev.weir.engine.state.LongState;
import dev.weir.engine.state.Scope;

/** A model that some queries train and others use. */
abstract class NamedModel {
    protected final LongState examples;

    /** A fact of the worker's text, found again each time that it is compiled. */
    private boolean hasTrainer;

    NamedModel(Scope scope) {
        this.examples = scope.number();
    }

    final void noteTrainer() {
        hasTrainer = true;
    }

    /** Fails the event if the model knows nothing and never will, as when its name is misspelt. */
    final void requireTraining() {
        if (!hasTrainer && examples.get() == 0) {
            throw new EventException("no query of this worker trains a model of that name");
        }
    }
}
